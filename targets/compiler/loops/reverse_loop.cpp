#include <algorithm>

#include "targets/compiler/loops/adjoints.hpp"

namespace mchmc::detail {
namespace {

/// A longer chain of cheap statements is stored, and not computed again.
constexpr int kDeepestRecomputation = 16;

class LoopReverser {
 public:
  /// With `is_in_place`, the reverse statements follow the forward ones in one loop.
  LoopReverser(Loop& forward, Adjoints& adjoints, bool is_in_place)
      : forward_(forward),
        count_(static_cast<int>(forward.statements.size())),
        adjoints_(adjoints),
        is_in_place_(is_in_place),
        reverse_(is_in_place ? forward : Loop{forward.rows, forward.has(Kind::kCarry)}),
        are_active_(count_),
        sums_(count_, kAbsent) {
    for (int i = 0; i < count_; ++i) {
      const Statement& statement = forward.statements[i];
      are_active_[i] = is_active(statement);
      if (statement.kind == Kind::kStore) {
        stores_[statement.operands[0]] = statement.access;
      }
    }
  }

  Loop reversed() {
    // The adjoint of a carry's next value comes from the row after, and so is a carry itself.
    std::map<int, int> carries;
    for (int i = 0; i < count_; ++i) {
      if (forward_.statements[i].kind == Kind::kCarry) {
        carries[i] = reverse_.add({Kind::kCarry});
        add_to_adjoint(forward_.statements[i].operands[0], carries[i]);
      }
    }
    for (int i = count_ - 1; i >= 0; --i) {
      pass_back(i);
    }
    for (const auto& [carry, reverse_carry] : carries) {
      const int next = sums_[carry] == kAbsent ? reverse_.number(0) : sums_[carry];
      reverse_.loop().statements[reverse_carry].operands[0] = next;
    }
    return std::move(reverse_.loop());
  }

 private:
  using Kind = Statement::Kind;

  bool is_active(const Statement& statement) const {
    if (statement.kind != Kind::kApply) {
      return statement.kind == Kind::kCarry || adjoints_.is_wanted_of(statement.access.buffer);
    }
    const auto is_so = [&](int operand) { return operand != kAbsent && are_active_[operand]; };
    return primitive::facts_of(statement.detail).has_derivative &&
           std::ranges::any_of(statement.operands, is_so);
  }

  void add_to_adjoint(int statement, int term) {
    int& sum = sums_[statement];
    sum = sum == kAbsent ? term : reverse_.apply<primitive::Add>(sum, term);
  }

  void pass_back(int i) {
    const Statement statement = forward_.statements[i];
    const Access& access = statement.access;
    if (statement.kind == Kind::kAddToTotal) {
      return add_to_adjoint(statement.operands[0], reverse_.number(statement.number));
    }
    if (statement.has_effect()) {
      if (adjoints_.exists_for(access.buffer)) {
        add_to_adjoint(statement.operands[0], reverse_.load(adjoints_.beside(access)));
      }
      return;
    }
    if (sums_[i] == kAbsent || !are_active_[i]) {
      return;
    }
    if (statement.kind == Kind::kApply) {
      for (int k = 0; k < primitive::facts_of(statement.detail).arity; ++k) {
        const bool is_condition = statement.applies<primitive::Select>() && k == 0;
        if (are_active_[statement.operands[k]] && !is_condition) {
          add_to_adjoint(statement.operands[k], chain_rule(i, k));
        }
      }
    } else if (adjoints_.is_wanted_of(access.buffer)) {
      const Kind effect = statement.kind == Kind::kLoad    ? Kind::kAccumulate
                          : statement.kind == Kind::kCarry ? Kind::kAccumulateLast
                                                           : Kind::kColumnProducts;
      reverse_.add({effect, statement.detail, Statement::only(sums_[i]), adjoints_.beside(access),
                    statement.matrix});
    }
  }

  /// What statement i adds to the adjoint of its operand k.
  int chain_rule(int i, int k) {
    using namespace primitive;
    const Statement statement = forward_.statements[i];
    const int adjoint = sums_[i];
    if (statement.applies<Identity>() || statement.applies<Add>() ||
        statement.applies<Subtract>()) {
      const bool is_negated = statement.applies<Subtract>() && k == 1;
      return is_negated ? times(adjoint, reverse_.number(-1)) : adjoint;
    }
    if (statement.applies<Multiply>() || statement.applies<AbsorbingMultiply>()) {
      return times(adjoint, value_of(statement.operands[1 - k]));
    }
    if (statement.applies<Select>()) {
      const int zero = reverse_.number(0);
      return reverse_.apply<Select>(value_of(statement.operands[0]), k == 1 ? adjoint : zero,
                                    k == 1 ? zero : adjoint);
    }
    if (statement.applies<Exp>()) {
      return times(adjoint, value_of(i));
    }
    const Statement partial = {Kind::kPartial, k, Statement::only(i)};
    if (is_in_place_) {
      return times(adjoint, reverse_.add(partial));
    }
    forward_.statements.push_back(partial);
    return times(adjoint, taped(static_cast<int>(forward_.statements.size()) - 1));
  }

  int times(int a, int b) {
    const Statement first = reverse_.loop().statements[a];
    const Statement second = reverse_.loop().statements[b];
    const auto is_one = [](const Statement& each) {
      return each.kind == Kind::kNumber && each.number == 1;
    };
    if (is_one(first) || is_one(second)) {
      return is_one(first) ? b : a;
    }
    if (first.kind == Kind::kNumber && second.kind == Kind::kNumber) {
      return reverse_.number(primitive::AbsorbingMultiply::at(first.number, second.number)[0]);
    }
    return reverse_.apply<primitive::AbsorbingMultiply>(a, b);
  }

  /// The forward statement's value, in the reverse loop.
  int value_of(int i, int depth = 0) {
    if (is_in_place_) {
      return i;
    }
    if (const auto found = values_.find(i); found != values_.end()) {
      return found->second;
    }
    Statement statement = forward_.statements[i];
    const bool is_cheap = statement.kind == Kind::kApply && !stores_.contains(i) &&
                          primitive::facts_of(statement.detail).is_cheap &&
                          depth < kDeepestRecomputation;
    if (!is_cheap && statement.kind != Kind::kNumber && statement.kind != Kind::kLoad) {
      return values_[i] = taped(i);
    }
    for (int& operand : statement.operands) {
      operand = operand == kAbsent ? kAbsent : value_of(operand, depth + 1);
    }
    return values_[i] = reverse_.add(statement);
  }

  int taped(int i) {
    if (!stores_.contains(i)) {
      stores_[i] = {adjoints_.procedure().add_buffer({Space::kWork, forward_.rows}), 0, 1};
      forward_.statements.push_back(
          {.kind = Kind::kStore, .operands = Statement::only(i), .access = stores_[i]});
    }
    return reverse_.load(stores_.at(i));
  }

  Loop& forward_;
  int count_;  // of the statements that it had before any tape
  Adjoints& adjoints_;
  bool is_in_place_;
  LoopBuilder reverse_;
  std::vector<bool> are_active_;  // whether each depends on a coordinate
  std::vector<int> sums_;         // the reverse statement that has each one's adjoint so far
  std::map<int, Access> stores_;
  std::map<int, int> values_;
};

}  // namespace

void append_reverse(Loop& terms, Adjoints& adjoints) {
  terms = LoopReverser(terms, adjoints, true).reversed();
}

Loop reverse_of(Loop& forward, Adjoints& adjoints) {
  return LoopReverser(forward, adjoints, false).reversed();
}

}  // namespace mchmc::detail
