#include "targets/compiler/generator/kernel_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "targets/compiler/generator/statement_text.hpp"

namespace mchmc::detail {
namespace {

/// A longer stride is likely to be a size of the data.
constexpr int kLongestLiteralStride = 4;

/// A longer body has enough to overlap within one row.
constexpr std::size_t kMostStatementsToSplit = 64;
constexpr const char* kRisingRows = "int i = block.begin; i < block.end; ++i";

// No value is declared const, since GCC then keeps a struct in memory.
class KernelWriter {
 public:
  KernelWriter(const Loop& loop, ProgramWriter& writer)
      : loop_(loop),
        is_scalar_(loop.is_scalar()),
        are_uniform_(uniform_statements(loop)),
        sums_(loop),
        writer_(writer) {}

  KernelText written() {
    for (int i = 0; i < std::ssize(loop_.statements); ++i) {
      if (loop_.statements[i].has_effect()) {
        write_effect(i);
      } else {
        const std::string line = fmt::format("V v{} = {};\n", i, expression(i));
        add_value_line(i, line);
      }
    }
    if (is_scalar_) {
      return {before_loop_ + row_, std::move(arguments_)};
    }
    const char* rows =
        loop_.is_backward ? "int i = block.end - 1; i >= block.begin; --i" : kRisingRows;
    const std::string count = argument(loop_.rows);
    return {fmt::format("{}for (RowBlock<{}> block({}); block.exists(); block.advance()) {{\n"
                        "{}for ({}) {{\n{}{}}}\n{}}}\n{}",
                        before_loop_, loop_.is_backward, count, before_block_, rows, row_,
                        after_row_, after_block_, after_loop_),
            std::move(arguments_)};
  }

 private:
  using Kind = Statement::Kind;

  std::string argument(int value) {
    arguments_.push_back(value);
    return fmt::format("arguments[{}]", arguments_.size() - 1);
  }

  /// A name for an expression that is computed before the loop.
  std::string hoisted(const std::string& expression) {
    if (is_scalar_) {
      return '(' + expression + ')';
    }
    ++hoisted_count_;
    before_loop_ += fmt::format("const auto h{} = {};\n", hoisted_count_, expression);
    return fmt::format("h{}", hoisted_count_);
  }

  std::string pointer_to(const Place& place) {
    constexpr std::array kSpaces = {"", "reals", "position", "work", "output"};
    return hoisted(
        fmt::format("{} + {}", kSpaces[static_cast<int>(place.space)], argument(place.first)));
  }

  std::string entry_at(const Access& access) {
    const std::string pointer = pointer_to(writer_.place_of(access));
    if (access.table != kAbsent) {
      if (!tables_.contains(access.table)) {
        tables_[access.table] =
            hoisted("integers + " + argument(writer_.first_of_table(access.table)));
      }
      return fmt::format("{}[{}[{}]]", pointer, tables_[access.table], is_scalar_ ? "0" : "i");
    }
    if (is_scalar_ || access.stride == 0) {
      return pointer + "[0]";
    }
    const bool is_short = std::abs(access.stride) <= kLongestLiteralStride;
    return fmt::format("{}[i * {}]", pointer,
                       is_short ? std::to_string(access.stride) : hoisted(argument(access.stride)));
  }

  std::string number(double value) {
    return is_literal(value) ? fmt::format("V(T({}))", value)
                             : fmt::format("V({}[0])", pointer_to(writer_.place_of(value)));
  }

  std::string expression(int i) {
    const Statement& statement = loop_.statements[i];
    switch (statement.kind) {
      case Kind::kNumber:
        return number(statement.number);
      case Kind::kLoad:
        return entry_at(statement.access);
      case Kind::kPartial:
        return fmt::format("r{}[{}]", statement.operands[0], statement.detail + 1);
      case Kind::kCarry:
        return carry(i);
      case Kind::kRowProduct:
        return row_product(i);
      default:
        return application(i);
    }
  }

  std::string application(int i) {
    const Statement& statement = loop_.statements[i];
    const primitive::Facts& facts = primitive::facts_of(statement.detail);
    const std::string call = call_text(statement, !facts.is_cheap && (is_scalar_ || facts.is_long));
    if (goes_ahead(i)) {
      before_block_ += fmt::format(
          "V rows{0}[kTermsPerBlock];\nfor ({1}) {{\n{2}rows{0}[i - block.begin] = {3}[0];\n}}\n",
          i, kRisingRows, values_so_far_, call);
      return fmt::format("rows{}[i - block.begin]", i);
    }
    add_value_line(i, fmt::format("auto r{} = {};\n", i, call));
    return fmt::format("r{}[0]", i);
  }

  void add_value_line(int i, const std::string& line) {
    if (are_uniform_[i] && !is_scalar_) {
      before_loop_ += line;
    } else {
      row_ += line;
      values_so_far_ += line;
    }
  }

  /// A CPU overlaps the rows of a short loop, but not those of a long one. So an exponential that
  /// leads to a further formula gets a loop of its own, over the whole block.
  bool goes_ahead(int i) const {
    const std::vector<Statement>& statements = loop_.statements;
    if (!statements[i].applies<primitive::Exp>() || is_scalar_ || are_uniform_[i] ||
        loop_.has(Kind::kCarry) || statements.size() > kMostStatementsToSplit) {
      return false;
    }
    std::set<int> followers = {i};
    const auto follows = [&](int operand) { return followers.contains(operand); };
    for (int later = i + 1; later < std::ssize(statements); ++later) {
      if (std::ranges::any_of(statements[later].operands, follows)) {
        if (statements[later].kind == Kind::kApply &&
            !primitive::facts_of(statements[later].detail).is_cheap) {
          return true;
        }
        followers.insert(later);
      }
    }
    return false;
  }

  std::string carry(int i) {
    const Statement& statement = loop_.statements[i];
    const std::string first =
        statement.access.buffer == kAbsent ? number(0) : entry_at(statement.access);
    before_loop_ += fmt::format("V carry{} = {};\n", i, first);
    after_row_ += fmt::format("carry{} = v{};\n", i, statement.operands[0]);
    return fmt::format("carry{}", i);
  }

  /// The matrix and the vector of a product.
  std::string product_arguments(const Statement& statement) {
    const std::string matrix = pointer_to(writer_.place_of(statement.matrix));
    return fmt::format("<{}>(block, {}, {}", statement.detail, matrix,
                       pointer_to(writer_.place_of(statement.access)));
  }

  std::string row_product(int i) {
    before_block_ += fmt::format("V rows{0}[kTermsPerBlock];\nrow_products{1}, rows{0});\n", i,
                                 product_arguments(loop_.statements[i]));
    return fmt::format("rows{}[i - block.begin]", i);
  }

  void write_effect(int i) {
    const Statement& statement = loop_.statements[i];
    const int value = statement.operands[0];
    if (statement.kind == Kind::kAddToTotal) {
      return add_to_total(i);
    }
    if (statement.kind == Kind::kColumnProducts) {
      before_block_ += fmt::format("V rows{}[kTermsPerBlock];\n", i);
      row_ += fmt::format("rows{}[i - block.begin] = v{};\n", i, value);
      after_block_ +=
          fmt::format("add_column_products{}, rows{});\n", product_arguments(statement), i);
      return;
    }
    const std::string entry = entry_at(statement.access);
    if (statement.kind == Kind::kAccumulateLast) {
      before_loop_ += fmt::format("V last{}(0);\n", i);
      row_ += fmt::format("last{} = v{};\n", i, value);
      after_loop_ += fmt::format("{} += last{};\n", entry, i);
    } else if (statement.kind == Kind::kAccumulate && statement.access.is_uniform() &&
               !is_scalar_) {
      before_loop_ += fmt::format("WideSum<V> wide{}(V(0));\n", i);
      after_block_ += fmt::format("wide{}.add({});\n", i, sum_over_block(value));
      after_loop_ += fmt::format("{} += wide{}.value();\n", entry, i);
    } else {
      row_ +=
          fmt::format("{} {} v{};\n", entry, statement.kind == Kind::kStore ? "=" : "+=", value);
    }
  }

  void add_to_total(int i) {
    const int value = loop_.statements[i].operands[0];
    const std::string weight = number(loop_.statements[i].number);
    const std::string terms = is_scalar_ ? fmt::format("v{}", value) : sum_over_block(value);
    (is_scalar_ ? row_ : after_block_) += fmt::format("total.add({} * {});\n", weight, terms);
  }

  std::string sum_over_block(int value) { return sums_.sum_of(value, before_block_, row_); }

  const Loop& loop_;
  bool is_scalar_;
  std::vector<bool> are_uniform_;
  BlockSums sums_;
  ProgramWriter& writer_;
  std::vector<int> arguments_;
  int hoisted_count_ = 0;
  std::map<int, std::string> tables_;
  std::string values_so_far_;  // of a row; the compiler drops those that a copy does not need
  // The parts of the text, in their order.
  std::string before_loop_;
  std::string before_block_;
  std::string row_;
  std::string after_row_;
  std::string after_block_;
  std::string after_loop_;
};

}  // namespace

KernelText kernel_text_of(const Loop& loop, ProgramWriter& writer) {
  return KernelWriter(loop, writer).written();
}

}  // namespace mchmc::detail
