#include "targets/compiler/centring/recentre.hpp"

#include <algorithm>
#include <map>

namespace mchmc::detail {

std::vector<double> Recentring::settings_as_written() const {
  const std::size_t count = effects_.size();
  std::vector<double> settings(kCentringSettingCount * count);
  for (std::size_t i = 0; i < count; ++i) {
    settings[(effects_[i].is_standardised ? kPriorWeight : kDataWeight) * count + i] = 1;
  }
  return settings;
}

Recentring::Recentring(std::vector<Hierarchy> hierarchies) : hierarchies_(std::move(hierarchies)) {
  for (const Hierarchy& hierarchy : hierarchies_) {
    first_effects_.push_back(static_cast<int>(effects_.size()));
    for (const int entry : hierarchy.entries) {
      effects_.push_back(
          {hierarchy.parameter->detail + entry, hierarchy.is_standardised, hierarchy.is_normal});
    }
  }
  settings_ =
      view_of({Node::Kind::kSettings, kCentringSettingCount * static_cast<int>(effects_.size())});
  for (std::size_t first = 0, end = 0; first < hierarchies_.size(); first = end) {
    while (end < hierarchies_.size() &&
           hierarchies_[end].parameter == hierarchies_[first].parameter) {
      ++end;
    }
    replace_parameter(first, end);
  }
}

auto Recentring::frame_of(std::size_t hierarchy, const View& location, const View& scale) const
    -> Frame {
  using namespace primitive;
  const Hierarchy& written = hierarchies_[hierarchy];
  const int count = written.count();
  const auto setting = [&](CentringSetting which) {
    return View{settings_.node,
                which * static_cast<int>(effects_.size()) + first_effects_[hierarchy]};
  };
  const auto times = [&](const View& a, const View& b) {
    return primitive_view<Multiply>(count, a, b);
  };
  const View t = times(setting(kDataWeight), scale);
  const View precision = primitive_view<Add>(count, setting(kPriorWeight), times(t, t));
  const View narrowing =
      primitive_view<Divide>(count, number_view(1), primitive_view<Sqrt>(count, precision));
  // Nothing below reads t again: each value that two loops read is stored by a loop of its own.
  if (written.is_standardised) {
    const View gap = primitive_view<Subtract>(count, setting(kDataPeak), location);
    const View weight = times(setting(kDataWeight), narrowing);
    const View pull = times(times(times(weight, scale), weight), gap);
    return {times(pull, written.unit), narrowing, primitive_view<Log>(count, narrowing)};
  }
  const View width = times(scale, narrowing);
  const View t_over_root = times(setting(kDataWeight), width);
  // As a weighted mean, the centre keeps the digits of μ or of y, whichever it is near.
  View centre = times(times(t_over_root, t_over_root), setting(kDataPeak));
  if (!is_constant(location) || location.stride != 0 || constant_at(location, 0) != 0) {
    const View share_of_prior = times(times(setting(kPriorWeight), narrowing), narrowing);
    centre = primitive_view<Add>(count, centre, times(share_of_prior, location));
  }
  return {centre, width, times(number_view(0.5), primitive_view<Log>(count, times(width, width)))};
}

/// The hierarchies from first to before end are those of one parameter.
void Recentring::replace_parameter(std::size_t first, std::size_t end) {
  using namespace primitive;
  const NodePointer& parameter = hierarchies_[first].parameter;
  std::vector<Slice> entries;
  entries.reserve(parameter->size);
  for (int i = 0; i < parameter->size; ++i) {
    entries.push_back({{parameter, i}, 1});
  }
  for (std::size_t each = first; each < end; ++each) {
    const Hierarchy& hierarchy = hierarchies_[each];
    const int count = hierarchy.count();
    const Frame frame =
        frame_of(each, substituted(hierarchy.location), substituted(hierarchy.scale));
    const View z = gather({parameter}, hierarchy.entries);
    const View moved =
        primitive_view<Add>(count, frame.centre, primitive_view<Multiply>(count, frame.width, z));
    // As a coordinate, it leaves the terms that read it in the loops that they had.
    const View written = primitive_view<Coordinate>(count, moved);
    for (int i = 0; i < count; ++i) {
      entries[hierarchy.entries[i]].view = {written.node, i};
    }
    log_jacobian_.push_back({frame.log_width, count});
  }
  replaced_[parameter] = join(entries);
}

View Recentring::substituted(const View& view) {
  Graph graph = {{{view, 1}}};
  substitute_in(graph);
  return graph.roots[0].view;
}

/// What was built for an earlier graph is used again.
void Recentring::substitute_in(Graph& graph) {
  Replacements replacements;
  for (const NodePointer& node : nodes_of(graph)) {
    if (const auto known = replaced_.find(node); known != replaced_.end()) {
      replacements.set(*node, known->second);
      continue;
    }
    replacements.update(*node);
    if (const View result = replacements.of({node}); result.node != node) {
      replaced_[node] = result;
    }
  }
  replacements.apply_to(graph);
}

Graph Recentring::of_outputs(Graph graph) {
  substitute_in(graph);
  return graph;
}

Graph Recentring::of_terms(Graph graph) {
  substitute_in(graph);
  std::ranges::copy(log_jacobian_, std::back_inserter(graph.roots));
  return graph;
}

Graph Recentring::to_written(int dimension) {
  std::map<int, NodePointer> parameters;  // by their first coordinates
  for (const Hierarchy& hierarchy : hierarchies_) {
    parameters[hierarchy.parameter->detail] = hierarchy.parameter;
  }
  Graph graph;
  int next = 0;
  const auto copy_up_to = [&](int end) {
    if (end > next) {
      graph.roots.push_back({view_of({Node::Kind::kPosition, end - next, {}, next}), end - next});
    }
  };
  for (const auto& [first, parameter] : parameters) {
    copy_up_to(first);
    graph.roots.push_back({replaced_.at(parameter), parameter->size});
    next = first + parameter->size;
  }
  copy_up_to(dimension);

  View total = number_view(0);
  for (const Root& part : log_jacobian_) {
    const View sum = view_of({Node::Kind::kSum, 1, {part.view}, part.count});
    total = primitive_view<primitive::Add>(1, total, sum);
  }
  graph.roots.push_back({total, 1});
  return graph;
}

Graph Recentring::frames() const {
  std::array<std::vector<Root>, kFramePartCount> parts;
  for (std::size_t each = 0; each < hierarchies_.size(); ++each) {
    const Hierarchy& hierarchy = hierarchies_[each];
    const Frame frame = frame_of(each, hierarchy.location, hierarchy.scale);
    const std::array<View, kFramePartCount> views = {frame.centre, frame.width, hierarchy.location,
                                                     hierarchy.scale, hierarchy.unit};
    for (int part = 0; part < kFramePartCount; ++part) {
      parts[part].push_back({views[part], hierarchy.count()});
    }
  }
  Graph graph;
  for (const std::vector<Root>& roots : parts) {
    std::ranges::copy(roots, std::back_inserter(graph.roots));
  }
  return graph;
}

}  // namespace mchmc::detail
