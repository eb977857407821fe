#include "targets/compiler/interpreter/assemble.hpp"

#include <algorithm>

#include "cuda/core/wide_sum.hpp"
#include "targets/compiler/ode/assemble_ode.hpp"

namespace mchmc::detail {
namespace {

/// Only what both depends on a carry and feeds one must go row by row.
std::vector<Section> sections_of(const Loop& loop) {
  const std::vector<Statement>& statements = loop.statements;
  if (loop.is_scalar()) {
    return std::vector<Section>(statements.size(), kBeforeLoop);
  }
  const std::vector<bool> are_uniform = uniform_statements(loop);
  std::vector<Section> sections;
  for (std::size_t i = 0; i < statements.size(); ++i) {
    const auto is_carried = [&](int operand) {
      return operand != kAbsent && sections[operand] == kAfterCarries;
    };
    if (statements[i].kind == Statement::Kind::kAccumulateLast) {
      sections.push_back(kAfterLoop);
    } else if (statements[i].kind == Statement::Kind::kCarry ||
               std::ranges::any_of(statements[i].operands, is_carried)) {
      sections.push_back(kAfterCarries);
    } else {
      sections.push_back(are_uniform[i] ? kBeforeLoop : kBeforeCarries);
    }
  }
  const auto hurry = [&](const Statement::Operands& operands) {
    for (const int operand : operands) {
      if (operand != kAbsent && sections[operand] == kAfterCarries) {
        sections[operand] = kRowByRow;
      }
    }
  };
  for (std::size_t i = 0; i < statements.size(); ++i) {
    if (statements[i].kind == Statement::Kind::kCarry) {
      sections[i] = kRowByRow;
      hurry(statements[i].operands);
    }
  }
  for (auto i = std::ssize(statements); i-- > 0;) {
    if (sections[i] == kRowByRow) {
      hurry(statements[i].operands);
    }
  }
  return sections;
}

class LoopAssembler {
 public:
  LoopAssembler(const Loop& loop, int first_register, ProgramWriter& writer)
      : loop_(loop),
        is_scalar_(loop.is_scalar()),
        writer_(writer),
        sections_(sections_of(loop)),
        uses_(use_counts(loop)),
        places_(loop.statements.size()),
        drafts_of_(places_.size()),
        end_(first_register) {}

  Step assembled() {
    for (int i = 0; i < std::ssize(loop_.statements); ++i) {
      draft_carry(i);
    }
    for (int i = 0; i < std::ssize(loop_.statements); ++i) {
      loop_.statements[i].has_effect() ? draft_effect(i) : draft_value(i);
    }
    for (const auto& [carry, state] : states_) {
      copy(kRowByRow, loop_.statements[carry].operands[0], state);
    }
    std::erase_if(drafts_, [](const Draft& draft) { return draft.is_dropped; });
    std::ranges::stable_sort(drafts_, {}, &Draft::section);

    Step step = {.first = writer_.append(with_registers()),
                 .rows = loop_.rows,
                 .is_backward = loop_.is_backward ? 1 : 0};
    for (int section = 0; section < kSectionCount; ++section) {
      const auto end = std::ranges::upper_bound(drafts_, section, {}, &Draft::section);
      step.section_ends[section] = static_cast<int>(end - drafts_.begin());
    }
    writer_.program().workspace = std::max(writer_.program().workspace, end_);
    return step;
  }

 private:
  using Kind = Statement::Kind;

  /// An instruction that names values, which are statements or further places.
  struct Draft {
    Section section;
    Opcode opcode;
    int detail;
    Statement::Operands in;
    int out = kAbsent;
    Statement::Operands partials = Statement::kNoOperands;
    bool is_dropped = false;
  };

  int value_at(const Place& place) {
    places_.push_back(place);
    return static_cast<int>(places_.size()) - 1;
  }

  int take(int count) {
    end_ += count;
    return end_ - count;
  }

  void copy(Section section, int from, int to) {
    drafts_.push_back({section, Opcode::kApply, primitive::kNumberOf<primitive::Identity>,
                       Statement::only(from), to});
  }

  void draft_carry(int i) {
    const Statement& statement = loop_.statements[i];
    if (statement.kind == Kind::kCarry) {
      const bool is_zero = statement.access.buffer == kAbsent;
      states_[i] = value_at({Space::kWork, take(1)});
      copy(kBeforeLoop,
           value_at(is_zero ? writer_.place_of(0.0) : writer_.place_of(statement.access)),
           states_[i]);
      copy(kRowByRow, states_[i], i);
    }
  }

  Statement::Operands product_of(const Statement& statement, int factors) {
    return {value_at(writer_.place_of(statement.matrix)), factors, kAbsent, kAbsent};
  }

  int vector_of(const Statement& statement) {
    Place place = writer_.place_of(statement.access);
    place.advance = 0;
    return value_at(place);
  }

  void draft_value(int i) {
    const Statement& statement = loop_.statements[i];
    drafts_of_[i] = drafts_.size();
    if (statement.kind == Kind::kNumber) {
      places_[i] = writer_.place_of(statement.number);
    } else if (statement.kind == Kind::kLoad && statement.access.table == kAbsent) {
      places_[i] = writer_.place_of(statement.access);
    } else if (statement.kind == Kind::kLoad) {
      drafts_.push_back({sections_[i], Opcode::kGather,
                         writer_.first_of_table(statement.access.table),
                         Statement::only(value_at(writer_.place_of(statement.access))), i});
    } else if (statement.kind == Kind::kApply) {
      drafts_.push_back({sections_[i], Opcode::kApply, statement.detail, statement.operands, i});
    } else if (statement.kind == Kind::kPartial) {
      drafts_[drafts_of_[statement.operands[0]]].partials[statement.detail] = i;
    } else if (statement.kind == Kind::kRowProduct) {
      drafts_.push_back({sections_[i], Opcode::kRowProduct, statement.detail,
                         product_of(statement, vector_of(statement)), i});
    }
  }

  /// A product that only this effect reads needs no instruction of its own.
  Statement::Operands as_factors(int value) {
    const Statement& statement = loop_.statements[value];
    if (statement.applies<primitive::Multiply>() && uses_[value] == 1) {
      drafts_[drafts_of_[value]].is_dropped = true;
      return statement.operands;
    }
    return {value, value_at(writer_.place_of(1.0)), kAbsent, kAbsent};
  }

  void draft_effect(int i) {
    const Statement& statement = loop_.statements[i];
    const int value = statement.operands[0];
    const Section section = sections_[i];
    if (statement.kind == Kind::kAddToTotal) {
      const int weight = value_at(writer_.place_of(statement.number));
      drafts_.push_back({section, Opcode::kAddToTotal, 0, {value, weight, kAbsent, kAbsent}});
      return;
    }
    const Place out = writer_.place_of(statement.access);
    if (statement.kind == Kind::kStore) {
      const bool has_every_row = is_scalar_ || sections_[value] != kBeforeLoop;
      if (places_[value].space == Space::kNowhere && has_every_row) {
        places_[value] = out;
      } else {
        copy(section, value, value_at(out));
      }
    } else if (statement.kind == Kind::kColumnProducts) {
      drafts_.push_back({section, Opcode::kColumnProducts, statement.detail,
                         product_of(statement, adjacent(value)), vector_of(statement)});
    } else if (statement.access.table != kAbsent) {
      drafts_.push_back({section, Opcode::kScatter, writer_.first_of_table(statement.access.table),
                         Statement::only(value), value_at(out)});
    } else if (statement.kind == Kind::kAccumulate && out.stride == 0 && !is_scalar_) {
      const int waiting = value_at({Space::kWork, take(2), 1});
      drafts_.push_back(
          {section, Opcode::kSum, 0, as_factors(value), value_at(out), Statement::only(waiting)});
    } else {
      drafts_.push_back({section, Opcode::kAccumulate, 0, as_factors(value), value_at(out)});
    }
  }

  /// A copy of the value in a register, which a product needs.
  int adjacent(int value) {
    const int in_register = value_at({});
    copy(kBeforeCarries, value, in_register);
    return in_register;
  }

  /// A value with no place gets a register, which is free again after its last reader.
  std::vector<Instruction> with_registers() {
    std::vector<std::size_t> last_readers(places_.size());
    for (std::size_t i = 0; i < drafts_.size(); ++i) {
      for (const int value : drafts_[i].in) {
        if (value != kAbsent) {
          last_readers[value] = i;
        }
      }
    }
    std::vector<int> free;
    std::vector<bool> are_borrowed(places_.size());
    const auto place_of_result = [&](int value, Section section) {
      if (value != kAbsent && places_[value].space == Space::kNowhere) {
        are_borrowed[value] = is_scalar_ || section != kBeforeLoop;
        if (are_borrowed[value] && free.empty()) {
          free.push_back(take(std::min(loop_.rows, kTermsPerBlock)));
        }
        places_[value] = are_borrowed[value] ? Place{Space::kWork, free.back(), 1}
                                             : Place{Space::kWork, take(1)};
        free.resize(free.size() - (are_borrowed[value] ? 1 : 0));
      }
      return value == kAbsent ? Place() : places_[value];
    };

    std::vector<Instruction> instructions;
    for (std::size_t i = 0; i < drafts_.size(); ++i) {
      const Draft& draft = drafts_[i];
      Instruction& instruction = instructions.emplace_back(Instruction{draft.opcode, draft.detail});
      instruction.out = place_of_result(draft.out, draft.section);
      for (int k = 0; k < primitive::kMostArguments; ++k) {
        instruction.partials[k] = place_of_result(draft.partials[k], draft.section);
        instruction.in[k] = draft.in[k] == kAbsent ? Place() : places_[draft.in[k]];
      }
      for (const int value : draft.in) {
        if (value != kAbsent && are_borrowed[value] && last_readers[value] == i) {
          free.push_back(places_[value].first);
          are_borrowed[value] = false;
        }
      }
    }
    return instructions;
  }

  const Loop& loop_;
  bool is_scalar_;
  ProgramWriter& writer_;
  std::vector<Section> sections_;
  std::vector<int> uses_;
  std::vector<Place> places_;  // of each value
  std::vector<std::size_t> drafts_of_;
  std::vector<Draft> drafts_;
  std::map<int, int> states_;  // the value in which each carry waits for the next row
  int end_;                    // of the registers
};

}  // namespace

Step assemble(const Action& action, int first_register, ProgramWriter& writer) {
  if (const auto* loop = std::get_if<Loop>(&action)) {
    return LoopAssembler(*loop, first_register, writer).assembled();
  }
  if (const auto* ode = std::get_if<OdeAction>(&action)) {
    return assemble_ode(*ode, first_register, writer);
  }
  const auto& [operation, sizes, a, b, out] = std::get<MatrixAction>(action);
  const auto place_of_matrix = [&](const MatrixAccess& matrix) {
    Place place = writer.place_of(Access{matrix.buffer, matrix.first, matrix.column_stride});
    place.advance = matrix.row_stride;
    return place;
  };
  const MatrixCall call = {sizes, place_of_matrix(a), place_of_matrix(b), place_of_matrix(out)};
  return {operation, writer.append(std::vector{call})};
}

}  // namespace mchmc::detail
