#pragma once

// Runs a program's statements. What is known is computed, and what varies is added to the model's
// graph. Both sides of a branch on something that varies are run, each under its mask.

#include <functional>
#include <set>

#include "targets/stan/library/library.hpp"
#include "targets/stan/limits.hpp"
#include "targets/stan/lowering/errors.hpp"
#include "targets/stan/lowering/indexing.hpp"
#include "targets/stan/lowering/masks.hpp"
#include "targets/stan/syntax/tree.hpp"

namespace mchmc::detail::stan {

struct EvaluatorSettings {
  std::int64_t most_statements = kMostStatementsRun;
  /// An index that varies tries each place of its axis.
  int longest_varying_axis = kLongestVaryingAxis;
  bool prints = false;
  bool runs_loops_by_rows = true;
  /// Is called now and then, and may throw to end the work.
  std::function<void()> heed = {};
};

class Evaluator final : public Effects {
 public:
  /// `variables` has a slot for each of the blocks' variables.
  Evaluator(const Program& program, std::vector<Quantity> variables, EvaluatorSettings settings);
  Evaluator(const Evaluator&) = delete;
  Evaluator& operator=(const Evaluator&) = delete;

  void run(const Statement& statement);
  Quantity evaluate(const Expression& expression);

  /// Of the function that is running, or else of the blocks.
  std::vector<Quantity>& variables() { return frame_->variables; }
  /// Of the type's own axes, and so not of a tuple's parts.
  std::vector<int> shape_of(const DeclaredType& declared);

  void require(const Condition& holds, std::string_view complaint) override;
  void add_jacobian(const Value& log_jacobian) override { add_term(log_jacobian); }
  Quantity call_back(const Quantity& function, std::vector<Quantity> arguments) override;
  Value call_back_alone(const Quantity& function, std::vector<Quantity> arguments) override;

  /// The values, or NaN in all their entries at the points that have been rejected.
  std::vector<Value> unless_rejected(std::vector<Value> values) const;

  EvaluatorSettings settings;
  std::vector<Value> terms;       // of ln p
  std::vector<Value> rejections;  // further terms, which are 0 or −∞
  std::vector<std::string> notes;

 private:
  friend class RowLoop;

  struct Masks {
    Quantity active = 1;
    /// Where an assignment takes effect. It may also hold where a function has returned, since
    /// nothing reads its variables there.
    Quantity assigning = 1;

    Masks within(const Quantity& mask) const;
    Masks with(const Masks& others) const;
  };

  /// The break and continue statements that a loop has met.
  struct Jumps {
    int breaks = 0;
    int continues = 0;  // in this round
    Masks broken = {0, 0};
    Masks continued = {0, 0};
  };

  /// An int that is assigned under a mask stays known while that holds, so that it can be a size or
  /// end a loop. Only afterwards is it merged with what it was outside.
  struct Unmerged {
    int slot;
    Quantity mask;
    Quantity outside;
    Quantity declared_under;
  };

  struct Frame {
    std::vector<Quantity> variables;
    /// Under the mask of its declaration, a variable is simply overwritten.
    std::vector<Quantity> declared_under = {};
    Masks masks = {};
    Jumps jumps = {};
    int returns = 0;
    std::optional<Quantity> result = {};
    std::vector<Unmerged> unmerged = {};
  };

  /// A variable, or a part of one.
  struct Place {
    Quantity* whole;
    std::vector<Subscript> subscripts;
    const Expression* root;
  };

  /// Counts one level of evaluation while it lives.
  class Descent {
   public:
    Descent(Evaluator& evaluator, const Location& at);
    Descent(const Descent&) = delete;
    Descent& operator=(const Descent&) = delete;
    ~Descent() { --depth_; }

   private:
    int& depth_;
  };

  // evaluate.cpp
  Quantity evaluate_part(const Expression& expression);
  /// An expression that is no part of a variable is evaluated into `temporary`.
  Place place_of(const Expression& expression, Quantity& temporary);
  Subscript subscript_of(const Expression& index, const Place& place);
  Quantity evaluate_logical(const Expression& expression);
  Quantity evaluate_choice(const Expression& expression);
  int known_int(const Expression& expression, std::string_view role);
  std::vector<Quantity> evaluate_all(const std::vector<Expression>& expressions);

  // call.cpp
  Quantity call(const Expression& called, std::vector<Quantity> arguments);
  /// Without the sum or the product of a distribution.
  Quantity call_on_entries(const Expression& called, std::vector<Quantity> arguments);
  Quantity call_function(const Function& function, std::vector<Quantity> arguments,
                         const Quantity& active);

  // truncation.cpp
  /// The tail, or a vector of them where it takes single entries of the density's arguments.
  Value tail_of_each_entry(const Expression& density, const Expression& tail,
                           const std::vector<Quantity>& arguments);
  /// The terms of a tilde statement, from its density's arguments and any ends of a truncation.
  Quantity tilde_terms(const Statement& statement, std::vector<Quantity> arguments,
                       const Quantity& lower, const Quantity& upper);

  // execute.cpp
  void execute(const Statement& statement);
  Quantity unassigned(const DeclaredType& declared, std::vector<int> outer_shape = {});
  void declare(int slot, Quantity value);
  void assign(const Expression& target, const Quantity& value, const Expression* operation);
  void add_term(const Quantity& term);
  void run_tilde(const Statement& statement);
  std::string text_of(const std::vector<Expression>& items);
  void print(const std::vector<Expression>& items);
  void note(const std::string& text);
  void count_statements(std::int64_t count, const Location& at);

  // control_flow.cpp
  /// Under a mask that varies, a Rejection rejects the points within it, and ends their path.
  void attempt(const std::function<void()>& work);
  void branch(const Quantity& holds, const std::function<void()>& if_true,
              const std::function<void()>& if_false);
  /// Goes on under these masks. Of the unmerged ints, it merges those from `first` on that have
  /// another mask.
  void widen_to(Masks masks, std::size_t first);
  void run_if(const Statement& statement);
  void run_for(const Statement& loop);
  void run_for_each(const Statement& loop);
  void run_while(const Statement& loop);
  void run_rounds(const Statement& loop, const std::function<bool()>& begin_round);
  void jump(const Statement& statement);

  const Program& program_;
  Frame of_blocks_;
  Frame* frame_ = &of_blocks_;
  int depth_ = 0;
  std::int64_t statements_run_ = 0;
  std::int64_t operations_traced_ = 0;
  std::size_t lines_printed_ = 0;
  std::set<const Statement*> loops_by_rounds_;  // that could not be run by rows
};

}  // namespace mchmc::detail::stan
