// The solvers of ordinary differential equations, in both of Stan's interfaces.

#include "targets/kit/ode.hpp"

#include <algorithm>

#include "targets/stan/library/library.hpp"

namespace mchmc::detail::stan {
namespace {

// Stan's defaults.
constexpr OdeSettings kUsualForSmooth = {false, 1e-6, 1e-6, 1'000'000};
constexpr OdeSettings kUsualForStiff = {true, 1e-10, 1e-10, 100'000'000};
constexpr OdeSettings kUsualForAdams = {false, 1e-10, 1e-10, 100'000'000};

/// All solvers take the function, the first state, the first time and the times.
constexpr int kFirstOwnArgument = 4;

/// The call's arguments from `first` to `end` are passed on to the slope.
Value solution_of(const Call& call, const OdeSettings& settings, int first, int end) {
  const auto slope = [&](const Value& time, const Value& state) {
    std::vector<Quantity> arguments = {time, state};
    arguments.insert(arguments.end(), call.arguments.begin() + first, call.arguments.begin() + end);
    return call.effects.call_back_alone(call.arguments[0], std::move(arguments));
  };
  return solve_ode(slope, call[1], call[2], call[3], settings);
}

/// From the relative tolerance at this place, and the two arguments after it.
OdeSettings settings_at(const Call& call, int first, bool is_stiff) {
  return {is_stiff, call.arguments[first].number(), call.arguments[first + 1].number(),
          call.integer(first + 2)};
}

/// `controls` are the types between the times and what is passed on.
void add_solver(Library& library, const std::string& name, const std::string& controls,
                const std::function<OdeSettings(const Call&)>& settings_of) {
  const int first_passed = kFirstOwnArgument + static_cast<int>(std::ranges::count(controls, ','));
  const auto formula = [=](const Call& call) {
    return solution_of(call, settings_of(call), first_passed, call.count());
  };
  const auto callback = [=](const std::vector<Type>& types) {
    std::vector<Type> arguments = {{Base::kReal}, {Base::kVector}};
    arguments.insert(arguments.end(), types.begin() + first_passed, types.end());
    return Callback{arguments, {Base::kVector}};
  };
  library.add(name, {.signatures = "vector[](vector, real, real[]" + controls + ")",
                     .formula = formula,
                     .callback = callback,
                     .passes_on_arguments = true});
}

/// Its slope takes three arrays: of parameters, of real data and of int data.
void add_deprecated_solver(Library& library, const std::string& name, const OdeSettings& usual) {
  constexpr int kFirstControl = kFirstOwnArgument + 3;
  const auto formula = [=](const Call& call) {
    const bool has_controls = call.count() > kFirstControl;
    return solution_of(call,
                       has_controls ? settings_at(call, kFirstControl, usual.is_stiff) : usual,
                       kFirstOwnArgument, kFirstControl);
  };
  const auto callback = [](const std::vector<Type>& /*types*/) {
    const Type reals = {Base::kReal, 1};
    return Callback{{{Base::kReal}, reals, reals, reals, {Base::kInt, 1}}, reals};
  };
  const std::string start = "real[,](real[], real, real[], real[], real[], int[]";
  library.add(name, {.signatures = start + "); " + start + ", real, real, real)",
                     .formula = formula,
                     .callback = callback});
}

/// The sensitivities go forward, to the tightest of the tolerances.
OdeSettings settings_of_adjoint(const Call& call) {
  constexpr int kRelativeForward = kFirstOwnArgument;
  constexpr int kRelativeBackward = kRelativeForward + 2;
  constexpr int kRelativeQuadrature = kRelativeBackward + 2;
  constexpr int kMostSteps = kRelativeQuadrature + 2;
  constexpr int kForwardSolver = kMostSteps + 3;
  constexpr int kStiffSolver = 2;
  OdeSettings settings = {call.integer(kForwardSolver) == kStiffSolver, 1, 1,
                          call.integer(kMostSteps)};
  for (const int relative : {kRelativeForward, kRelativeBackward, kRelativeQuadrature}) {
    settings.relative_tolerance =
        std::min(settings.relative_tolerance, call.arguments[relative].number());
    for (const double absolute : call.arguments[relative + 1].numbers()) {
      settings.absolute_tolerance = std::min(settings.absolute_tolerance, absolute);
    }
  }
  return settings;
}

}  // namespace

void add_ode_solvers(Library& library) {
  const std::map<std::string, OdeSettings> methods = {{"rk45", kUsualForSmooth},
                                                      {"ckrk", kUsualForSmooth},
                                                      {"adams", kUsualForAdams},
                                                      {"bdf", kUsualForStiff}};
  for (const auto& [method, its_settings] : methods) {
    const OdeSettings usual = its_settings;
    add_solver(library, "ode_" + method, "", [=](const Call& /*call*/) { return usual; });
    add_solver(library, "ode_" + method + "_tol", ", real, real, int", [=](const Call& call) {
      return settings_at(call, kFirstOwnArgument, usual.is_stiff);
    });
    if (method != "ckrk") {
      add_deprecated_solver(library, "integrate_ode_" + method, usual);
    }
  }
  library.add_alias("integrate_ode", "integrate_ode_rk45");
  add_solver(library, "ode_adjoint_tol_ctl",
             ", real, vector, real, vector, real, real, int, int, int, int, int",
             settings_of_adjoint);
}

}  // namespace mchmc::detail::stan
