#pragma once

// The one table of Stan's functions, operators and distributions. Each file of this folder adds a
// family of them, over the kit's formulas.

#include <functional>
#include <map>
#include <span>

#include "targets/stan/lowering/quantity.hpp"
#include "targets/stan/types/type.hpp"

namespace mchmc::detail::stan {

/// What a function of the library can do beside giving a result.
class Effects {
 public:
  /// Rejects the point unless the condition holds in all entries. Where it is known to fail, that
  /// throws InputError with the complaint.
  virtual void require(const Condition& holds, std::string_view complaint) = 0;
  /// Adds the sum of the entries to ln p.
  virtual void add_jacobian(const Value& log_jacobian) = 0;
  /// Runs the program's own function that is the call's first argument.
  virtual Quantity call_back(const Quantity& function, std::vector<Quantity> arguments) = 0;
  /// The same, inside a solver: its result is NaN wherever it would have rejected the point.
  virtual Value call_back_alone(const Quantity& function, std::vector<Quantity> arguments) = 0;

 protected:
  ~Effects() = default;
};

/// The arguments have passed the type checker, but nothing has looked at their sizes or values.
/// A function throws InputError for wrong ones, and its caller adds the name and the place.
struct Call {
  const std::vector<Quantity>& arguments;
  const std::vector<Type>& types;  // as written, so an int may stand for a real
  Effects& effects;

  int count() const { return static_cast<int>(arguments.size()); }
  Value operator[](int k) const { return arguments[k].value(); }
  std::vector<Value> values() const;
  int integer(int k) const { return arguments[k].integer(); }
  const std::vector<int>& shape(int k) const { return arguments[k].shape(); }
};

/// In all forms but the first, the caller makes sure that each argument is a scalar or has the one
/// shape, and the formula gives a result of that shape. It must not look at the axes that the types
/// have, since a loop of scalar calls may become one call on vectors.
enum class Form {
  kWhole,
  kEntrywise,
  kSumOfEntries,      // which the caller takes, as for a density
  kProductOfEntries,  // as for a distribution function
};

using Formula = std::function<Quantity(const Call&)>;

/// How a higher-order function calls the one that it is given.
struct Callback {
  std::vector<Type> arguments;
  Type result;
};

struct Builtin {
  std::string signatures;  // see types/signature.hpp
  Formula formula;
  Form form = Form::kWhole;
  /// Optional, for an entrywise function of known numbers: where the formula is inexact, has a
  /// smaller domain, or is too slow for the loops of transformed data.
  double (*of_numbers)(std::span<const double>) = nullptr;
  /// Of a higher-order function, whose signatures cover the arguments after the function and before
  /// those that it passes on. It takes all the arguments' types.
  std::function<Callback(const std::vector<Type>&)> callback = {};
  bool passes_on_arguments = false;
};

/// Of several entries with one name, a call takes the first that fits it.
class Library {
 public:
  /// An operator's name is such as "operator+".
  void add(const std::string& name, Builtin builtin);
  /// Gives the entries of a function a second name too.
  void add_alias(const std::string& name, const std::string& of_function);

  /// It is empty if there is no such function.
  std::span<const Builtin> entries_named(std::string_view name) const;
  std::vector<std::string_view> names() const;

 private:
  std::map<std::string, std::vector<Builtin>, std::less<>> entries_;
};

const Library& library();

/// Applies the entry in its form, but leaves any sum or product of the entries to the caller.
Quantity apply_to_entries(const Builtin& builtin, const Call& call);

/// The kit's messages count as in "entry [0,2]" and "row 0 of".
std::string counted_from_one(std::string message);

// The families.
void add_operators(Library& library);
void add_higher_order_functions(Library& library);
void add_ode_solvers(Library& library);
void add_transforms(Library& library);
void add_functions(Library& library);
void add_distributions(Library& library);

}  // namespace mchmc::detail::stan
