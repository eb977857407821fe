#include "targets/compiler/device/row_loop_text.hpp"

#include <fmt/format.h>

#include "cuda/core/wide_sum.hpp"
#include "targets/compiler/generator/statement_text.hpp"

namespace mchmc::detail {
namespace {

/// A longer body gains little by being unrolled.
constexpr std::size_t kMostStatementsToUnroll = 16;
/// A product that is too wide for the registers is taken so many columns at a time.
constexpr int kColumnsPerPass = 16;

class RowLoopWriter {
 public:
  RowLoopWriter(RoutineText& routine, const Loop& loop, int lanes, int most_held_columns)
      : routine_(routine),
        procedure_(routine.procedure),
        constants_(routine.constants),
        loop_(loop),
        schedule_(schedule_rows(procedure_, loop, lanes)),
        writings_(writings_of(procedure_, loop, schedule_)),
        are_uniform_(uniform_statements(loop)),
        sums_(loop),
        holds_products_(columns_of_products() <= most_held_columns) {}

  void write() {
    routine_.add("{\n");
    routine_.settle();
    routine_.add(fmt::format("const int first = team.rank(), end = {};\n", end_of_slots()));
    for (int i = 0; i < std::ssize(loop_.statements); ++i) {
      if (loop_.statements[i].has_effect()) {
        add_effect(i);
      } else if (are_uniform_[i]) {
        routine_.add_value(loop_.statements[i], i, 0);
      } else {
        add_row_value(i);
      }
    }
    routine_.settle();
    routine_.add(loop_text() + "team.synchronise();\n" + after_loop_);
    for (const auto& [access, value] : uniform_sums_) {
      routine_.add(fmt::format("{{\nconst V whole = team.total({});\n", value));
      routine_.write(access.buffer, access.first, "+=", "whole");
      routine_.add("}\n");
    }
    routine_.add("}\n");
    routine_.end_loop();
  }

 private:
  using Kind = Statement::Kind;

  int columns_of_products() const {
    int columns = 0;
    for (const Statement& statement : loop_.statements) {
      columns += statement.matrix.buffer != kAbsent ? statement.detail : 0;
    }
    return columns;
  }

  bool has_one_block() const { return schedule_.rounds() <= kTermsPerBlock; }

  std::string end_of_slots() {
    if (schedule_.is_sorted()) {
      return fmt::format("integers[{} + first]", constants_.append(schedule_.ends()));
    }
    return schedule_.lanes == 1 ? fmt::format("first == 0 ? {} : 0", schedule_.slots)
                                : std::to_string(schedule_.slots);
  }

  std::string loop_text() const {
    const std::string unrolling = loop_.statements.size() <= kMostStatementsToUnroll
                                      ? "MCHMC_UNROLL_SOME"
                                      : "MCHMC_KEEP_LOOP";
    const std::string slot =
        loop_.is_backward ? fmt::format("{} - done", schedule_.slots - 1) : "done";
    const auto rows = [&](const char* from, const char* to) {
      return fmt::format(
          "{}{}\nfor (int done = {}; done < {}; done += {}) {{\n"
          "const int slot = {};\n{}{}}}\n{}",
          before_block_, unrolling, from, to, schedule_.lanes, slot, row_, after_row_,
          after_block_);
    };
    if (has_one_block()) {
      return rows("first", "end");
    }
    return fmt::format(
        "MCHMC_KEEP_LOOP\nfor (int begin = first; begin < end; begin += {0}) {{\n"
        "const int stop = min(end, begin + {0});\n{1}}}\n",
        kTermsPerBlock * schedule_.lanes, rows("begin", "stop"));
  }

  /// The number of the entry that an access has in the present slot.
  std::string index_of(const Access& access) {
    if (access.table == kAbsent && !schedule_.is_sorted()) {
      return fmt::format("{} + slot * {}", access.first, access.stride);
    }
    return fmt::format("(integers + {})[slot]", constants_.column(procedure_, access, schedule_));
  }

  /// The same within the loop, where it is loaded once for all accesses that share it.
  std::string shared_index_of(const Access& access) {
    const auto [index, is_new] = indices_.try_emplace(index_of(access), indices_.size());
    if (is_new) {
      row_ += fmt::format("const int index{} = {};\n", index->second, index->first);
    }
    return fmt::format("index{}", index->second);
  }

  std::string entry_of(const Access& access) {
    if (procedure_.buffers[access.buffer].space == Space::kConstants) {
      return fmt::format("(reals + {})[slot]", constants_.column(procedure_, access, schedule_));
    }
    return fmt::format("{}[{}]", routine_.vector_at(access.buffer), shared_index_of(access));
  }

  void add_row_value(int i) {
    const Statement& statement = loop_.statements[i];
    std::string value;
    if (statement.kind == Kind::kLoad) {
      value = entry_of(statement.access);
    } else if (statement.kind == Kind::kCarry) {
      const Access& start = statement.access;
      routine_.add(
          fmt::format("V carry{} = {};\n", i,
                      start.buffer == kAbsent ? "0" : routine_.read(start.buffer, start.first)));
      after_row_ += fmt::format("carry{} = v{};\n", i, statement.operands[0]);
      value = fmt::format("carry{}", i);
    } else if (statement.kind == Kind::kRowProduct) {
      value = row_product(i);
    } else {
      row_ += formula_text(statement, i);
      return;
    }
    row_ += fmt::format("V v{} = {};\n", i, value);
  }

  std::string matrix_of(const Statement& product) {
    const int unit = holds_products_ ? 1 : kColumnsPerPass;
    const int filled = (product.detail + unit - 1) / unit * unit;
    return fmt::format("SlotMatrix<{}, {}, {}>{{reals + {}}}", product.detail, filled,
                       schedule_.slots, constants_.matrix(procedure_, product, schedule_, filled));
  }

  std::string vector_of(const Statement& product) const {
    return routine_.vector_at(product.access.buffer, product.access.first);
  }

  /// The name of the matrix's present row, which products with the same matrix share.
  std::string held_row(const Statement& product) {
    const auto [row, is_new] = rows_.try_emplace(matrix_of(product), rows_.size());
    if (is_new) {
      row_ += fmt::format("const auto row{} = {}.row(slot);\n", row->second, row->first);
    }
    return fmt::format("row{}", row->second);
  }

  std::string row_product(int i) {
    const Statement& product = loop_.statements[i];
    if (!holds_products_) {
      return fmt::format("{}.row_times(slot, {})", matrix_of(product), vector_of(product));
    }
    routine_.add(fmt::format("const auto factors{} = held_copy<{}>({});\n", i, product.detail,
                             vector_of(product)));
    return fmt::format("dot({}, factors{})", held_row(product), i);
  }

  void add_column_products(int i) {
    const Statement& product = loop_.statements[i];
    const int value = product.operands[0];
    if (holds_products_) {
      routine_.add(fmt::format("Array<V, {}> columns{} = {{}};\n", product.detail, i));
      const std::string row = held_row(product);
      row_ += fmt::format("add_multiple(columns{}, v{}, {});\n", i, value, row);
      after_loop_ += fmt::format("add_totals(team, columns{}, {}, {});\n", i, vector_of(product),
                                 product.detail);
      return;
    }
    after_loop_ += fmt::format("{}.add_column_products<{}, {}>(team, first, end, {}, {});\n",
                               matrix_of(product), kColumnsPerPass, schedule_.lanes,
                               stored_by_slot(value), vector_of(product));
  }

  /// A Vector that holds the value of each slot after the loop.
  std::string stored_by_slot(int value) {
    const auto [vector, is_new] = stored_.try_emplace(value);
    if (is_new) {
      vector->second = routine_.temporary(schedule_.slots);
      row_ += fmt::format("{}[slot] = v{};\n", vector->second, value);
    }
    return vector->second;
  }

  /// A factor may have been taken out of the sum. If that is infinite, a lane with no rows must
  /// still give zero.
  std::string sum_over_block(int value) {
    const std::string terms = sums_.sum_of(value, before_block_, row_);
    return terms.starts_with("sum") ? terms : fmt::format("(first < end ? {} : 0)", terms);
  }

  void add_effect(int i) {
    const Statement& statement = loop_.statements[i];
    const int value = statement.operands[0];
    if (statement.kind == Kind::kAddToTotal) {
      const std::string terms = sum_over_block(value);
      after_block_ +=
          fmt::format("own_total.add({} * {});\n", constants_.number(statement.number), terms);
    } else if (statement.kind == Kind::kColumnProducts) {
      add_column_products(i);
    } else if (statement.kind == Kind::kAccumulateLast) {
      routine_.add(fmt::format("V last{} = 0;\n", i));
      row_ += fmt::format("last{} = v{};\n", i, value);
      uniform_sums_.emplace_back(statement.access, fmt::format("last{}", i));
    } else if (writings_.contains(i)) {
      add_scatter(statement, writings_.at(i));
    } else if (has_one_block()) {
      uniform_sums_.emplace_back(statement.access, sum_over_block(value));
    } else {
      routine_.add(fmt::format("WideSum<V> wide{}(0);\n", i));
      after_block_ += fmt::format("wide{}.add({});\n", i, sum_over_block(value));
      uniform_sums_.emplace_back(statement.access, fmt::format("wide{}.value()", i));
    }
  }

  void add_scatter(const Statement& statement, RowWriting writing) {
    const Access& access = statement.access;
    const int value = statement.operands[0];
    if (writing == RowWriting::kDeferred) {
      return add_deferred(access, stored_by_slot(value));
    }
    const std::string entry =
        writing == RowWriting::kDirect
            ? entry_of(access)
            : fmt::format("{}[{}]", private_copies(access.buffer), shared_index_of(access));
    row_ += fmt::format("{} {} v{};\n", entry, statement.kind == Kind::kStore ? "=" : "+=", value);
  }

  std::string private_copies(int buffer) {
    std::string name = fmt::format("copies{}", buffer);
    if (copied_.insert(buffer).second) {
      const int size = procedure_.buffers[buffer].size;
      routine_.add(fmt::format("const PrivateCopies<{}> {}({});\n", size, name,
                               routine_.temporary(std::int64_t{size} * schedule_.lanes)));
      after_loop_ += fmt::format("{}.add_to({});\n", name, routine_.vector_at(buffer));
    }
    return name;
  }

  void add_deferred(const Access& access, const std::string& values) {
    const SlotsByEntry lists = slots_by_entry(procedure_, access, schedule_);
    const std::string target = routine_.vector_at(access.buffer);
    if (lists.entries.size() == lists.slots.size()) {
      after_loop_ += fmt::format(
          "for_each(team, {}, [&](int slot) {{ if (slot < end) {}[{}] += {}[slot]; }});\n",
          schedule_.slots, target, index_of(access), values);
      return;
    }
    after_loop_ += fmt::format("collect({}", lists.entries.size());
    for (const std::vector<int>* list : {&lists.entries, &lists.starts, &lists.slots}) {
      after_loop_ += fmt::format(", integers + {}", constants_.append(*list));
    }
    after_loop_ += fmt::format(", {}, {});\n", values, target);
  }

  RoutineText& routine_;
  const Procedure& procedure_;
  DeviceConstants& constants_;
  const Loop& loop_;
  RowSchedule schedule_;
  std::map<int, RowWriting> writings_;
  std::vector<bool> are_uniform_;
  BlockSums sums_;
  bool holds_products_;
  // What has been written already.
  std::map<std::string, std::size_t> indices_;
  std::set<int> copied_;
  std::map<std::string, std::size_t> rows_;
  std::map<int, std::string> stored_;
  // The parts of the text, in their order. What precedes the loop goes straight to the routine.
  std::string before_block_;
  std::string row_;
  std::string after_row_;
  std::string after_block_;
  std::string after_loop_;
  std::vector<std::pair<Access, std::string>> uniform_sums_;  // with each lane's part
};

}  // namespace

void add_row_loop(RoutineText& routine, const Loop& loop, int lanes, int most_held_columns) {
  RowLoopWriter(routine, loop, lanes, most_held_columns).write();
}

}  // namespace mchmc::detail
