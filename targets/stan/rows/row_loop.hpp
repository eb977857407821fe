#pragma once

// Runs a for loop one statement at a time, for all its rounds at once. Each scalar of the body is
// then a vector with a *row* for each round, so the graph is that of the same model on whole
// vectors, and does not grow with the data. A condition on data splits the rows, and an inner loop
// multiplies them.
//
// A recursion, a branch on a parameter and most work on containers cannot be run so. Such a loop is
// run round by round, and the compiler's passes find its scans and rows again.

#include "targets/stan/lowering/evaluator.hpp"
#include "targets/stan/rows/row_variable.hpp"
#include "targets/stan/rows/uses.hpp"

namespace mchmc::detail::stan {

class RowLoop {
 public:
  /// Returns whether it could. If not, it has changed nothing.
  static bool try_to_run(Evaluator& evaluator, const Statement& loop, int first, int last);

 private:
  /// The rounds of one loop, for all rounds of those around it. Level 0 is outside all, and has
  /// one.
  struct Level {
    std::vector<int> parents;  // the rows of the level before
    std::vector<double> times;
    double span;  // of the time that each row has left
  };

  /// Rising rows of the innermost level.
  using Rows = std::vector<int>;

  /// Of the function that is running, or of the code around the loop.
  struct Frame {
    std::set<int> assigned;
    /// Any other variable is the same in all rows, and is the evaluator's.
    std::map<int, RowVariable> variables = {};
    Rows continued = {};
    std::optional<Quantity> result = {};  // for each row of the level at which it was called
    std::size_t level = 0;
  };

  /// A variable with single indices, which may leave one axis open.
  struct Element {
    RowVariable* variable = nullptr;
    Quantity whole = {};           // without one
    std::vector<int> firsts = {};  // for each active row
    int stride = 1;
    int length = 1;  // of the open axis
  };

  RowLoop(Evaluator& evaluator, const Uses& uses);

  // row_loop.cpp
  bool can_run(const Statement& loop, int first, int rounds);
  void run(const Statement& statement);
  void declare(const Statement& declaration);
  void bind(int slot, const Quantity& values);
  void assign(const Statement& statement);
  void make_private_if_unused(const Expression& target);
  void add_term(const Quantity& values);
  void run_tilde(const Statement& statement);
  void run_if(const Statement& statement);
  void run_return(const Statement& statement);
  void commit();

  // inner_loops.cpp
  void run_for(const Statement& loop);
  void run_round(const Statement& loop);
  void run_in_turns(const Statement& loop, const Quantity& firsts, const std::vector<int>& counts);
  void run_as_rows(const Statement& loop, const Quantity& firsts, const std::vector<int>& counts);
  void leave_level();

  // row_expressions.cpp. A result is one scalar for all active rows, or has one for each.
  bool is_uniform(const Expression& expression) const;
  Quantity evaluate(const Expression& expression);
  Quantity evaluate_call(const Expression& call);
  Quantity call_function(const Expression& call);
  Quantity evaluate_reduction(const Expression& call);
  Quantity choose(const Quantity& condition, const std::function<Quantity()>& if_true,
                  const std::function<Quantity()>& if_false);
  /// The active rows where a known condition holds, and the others.
  std::array<Rows, 2> split_by(const Quantity& condition) const;
  Element element_of(const Expression& expression);
  Accesses accesses_of(const Element& element, int entry = 0) const;
  Quantity read(const Element& element, int entry = 0) const;

  int level_size() const { return static_cast<int>(levels_.back().times.size()); }

  Evaluator& evaluator_;
  std::vector<Level> levels_;
  Rows active_ = {0};
  Frame outermost_;
  Frame* frame_ = &outermost_;
  std::map<int, Quantity> last_values_;  // of the outer scalars of which each row had a copy
  const Expression* zeroed_ = nullptr;   // the s on the right of s = s + x
};

}  // namespace mchmc::detail::stan
