#include <mchmc/compiled_model.hpp>

#include <fmt/format.h>

#include <mchmc/errors.hpp>
#include <mchmc/tools.hpp>
#include "host/files/bytes.hpp"
#include "host/files/data_files.hpp"
#include "host/job/choose_engine.hpp"
#include "host/job/load_model.hpp"
#include "host/job/named_values.hpp"
#include "host/job/options.hpp"
#include "host/job/points_file.hpp"

namespace mchmc {

using namespace detail;

namespace {

/// Each point takes the memory of a chain, so a long list goes in turns.
constexpr std::int64_t kMostPointsAtOnce = 256;

/// Chains that are to stand at given points, and take no step. Hidden coordinates stay at 0.
Ensemble ensemble_for_points(const Target& target, std::int64_t points, const Job& job,
                             std::vector<std::string>& notes) {
  require_only(job, {"backend", "device", "threads", "lanes", "precision", "engine"}, "evaluate");
  check_ranges(job);
  HardwareChoice choice = choose_hardware(job, target);
  Hardware& hardware = choice.hardware;
  if (hardware.may_move_to_double) {
    hardware.precision = Precision::kDouble;
  }
  const bool repays = repays_compiling(target, static_cast<double>(points), 1);
  choose_engine(job, target, repays, {}, WithoutCompiler::kRefuse, choice);
  notes = choice.notes;
  return {target,
          {.chains = static_cast<int>(std::min(points, kMostPointsAtOnce)),
           .q = 1,
           .hardware = hardware}};
}

/// Any chains that are left over repeat the first points.
void place_at(Ensemble& ensemble, std::span<const double> points) {
  const int dimension = ensemble.target_dimension();
  std::vector<double> positions(std::int64_t{ensemble.chains()} * dimension);
  for (std::size_t i = 0; i < positions.size(); ++i) {
    positions[i] = points[i % points.size()];
  }
  ensemble.backend().write({ensemble.layout().position.first, dimension}, positions);
}

void tell(const Remarks& remarks, const Control& control) {
  if (control.on_note) {
    std::ranges::for_each(remarks.notes, control.on_note);
    std::ranges::for_each(remarks.doubts, control.on_note);
  }
}

}  // namespace

int CompiledModel::dimension() const {
  return bound_->target.definition.dimension;
}

const std::vector<VariableInfo>& CompiledModel::variables() const {
  return bound_->variables;
}

double CompiledModel::cost() const {
  return bound_->target.definition.cost.operations;
}

DensityValues CompiledModel::evaluate(const std::vector<double>& points,
                                      const Job& hardware) const {
  if (points.empty() || points.size() % dimension() != 0) {
    throw InputError(fmt::format("there are {} numbers, but each point has {} coordinates",
                                 points.size(), dimension()));
  }
  const std::int64_t count = std::ssize(points) / dimension();
  DensityValues values;
  Ensemble ensemble = ensemble_for_points(bound_->target, count, hardware, values.notes);
  for (std::int64_t first = 0; first < count; first += ensemble.chains()) {
    const auto taken = static_cast<int>(std::min<std::int64_t>(ensemble.chains(), count - first));
    place_at(ensemble,
             std::span(points).subspan(first * dimension(), std::int64_t{taken} * dimension()));
    ensemble.backend().apply(Evaluate{.requires_gradient = false});
    for (const double log_density : ensemble.read({kLogDensity, 1}, taken)) {
      values.log_densities.push_back(log_density + bound_->target.definition.log_density_constant);
    }
    const std::vector<double> gradients =
        ensemble.read({ensemble.layout().gradient.first, dimension()}, taken);
    values.gradients.insert(values.gradients.end(), gradients.begin(), gradients.end());
  }
  std::ranges::copy(ensemble.backend().setbacks().notes(), std::back_inserter(values.notes));
  return values;
}

DataArrays CompiledModel::constrain(const std::vector<double>& point) const {
  if (std::ssize(point) != dimension()) {
    throw InputError(fmt::format("a point has {} coordinates, not {}", dimension(), point.size()));
  }
  // One point is not worth a GPU, unless the density needs it.
  const Job hardware = bound_->target.density.batched ? Job() : Job{.backend = "cpu"};
  std::vector<std::string> unused_notes;
  Ensemble ensemble = ensemble_for_points(bound_->target, 1, hardware, unused_notes);
  place_at(ensemble, point);
  std::vector<double> entries = ensemble.read(ensemble.report({.q = 1}), 1);
  if (const Generated& generated = bound_->target.definition.generated; generated.count() > 0) {
    const std::vector<double> more = generated.at(point, {.seed = checksum(as_text(point))});
    entries.insert(entries.end(), more.begin(), more.end());
  }
  return arrays_of(variables(), entries);
}

std::vector<double> CompiledModel::unconstrain(const DataArrays& values) const {
  const Target& target = bound_->target;
  const NumberTable table =
      table_of_values(checked_arrays(values, "the values"), target.definition);
  if (const std::vector<std::string> missing = missing_parameters(table, target.definition);
      !missing.empty()) {
    throw InputError(
        with_clues("these parameters have no value: " + some_of(missing), table.remarks.notes));
  }
  if (table.rows > 1) {
    throw InputError(fmt::format("the values are of {} points, not of one", table.rows));
  }
  std::vector<double> point(dimension());
  unconstrain_row(table, 0, target, point);
  return point;
}

CompiledModel compile_model(const Job& job, const LogDensity& density, const Control& control) {
  check_ranges(job);
  CompiledModel model = load_model(job, density, control);
  tell(target_in(model).definition.remarks, control);
  return model;
}

ModelSource load_model_source(const std::string& target, const Control& control) {
  return load_source(target, control);
}

std::vector<double> load_points(const std::filesystem::path& file, const CompiledModel& model,
                                const Control& control) {
  NumberTable points = read_points_file(file, target_in(model).definition);
  tell(points.remarks, control);
  return std::move(points.values);
}

}  // namespace mchmc
