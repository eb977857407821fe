#include "targets/compiler/centring/hierarchies.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "targets/compiler/centring/dependencies.hpp"
#include "targets/compiler/centring/effects.hpp"

namespace mchmc::detail {
namespace {

/// No model needs more, and a long sum of effects would make each one's location costly.
constexpr std::size_t kMostLinks = 6;

std::optional<Link::Kind> kind_of_link(const EntryUse& use) {
  using namespace primitive;
  const Node& reader = *use.reader;
  if (reader.applies<Multiply>() || reader.applies<AbsorbingMultiply>()) {
    return Link::Kind::kTimes;
  }
  if (reader.applies<Add>()) {
    return Link::Kind::kPlus;
  }
  if (reader.applies<Subtract>()) {
    return use.input == 0 ? Link::Kind::kMinus : Link::Kind::kFrom;
  }
  if (reader.applies<Divide>() && use.input == 0) {
    return Link::Kind::kOver;
  }
  return std::nullopt;
}

std::vector<FixedPrior> fixed_among(const std::vector<Prior>& priors) {
  std::vector<FixedPrior> fixed;
  for (const Prior& prior : priors) {
    if (!prior.has_varying_scale() && (!prior.location || is_constant(*prior.location))) {
      fixed.push_back({prior.coordinate.node->detail + prior.coordinate.first,
                       prior.location ? constant_at(*prior.location, 0) : 0, prior.factor});
    }
  }
  return fixed;
}

class HierarchyFinder {
 public:
  explicit HierarchyFinder(const Graph& terms) : walk_(terms), dependencies_(walk_) {}

  FoundPriors find(const Graph& terms, int dimension) {
    const std::vector<Prior> priors = find_priors(terms, dimension, walk_);
    for (const Prior& prior : priors) {
      if (prior.has_varying_scale()) {
        add_centred(prior);
      }
    }
    for (const Prior& prior : priors) {
      if (!prior.has_varying_scale() && !prior.location) {
        add_standardised(prior);
      }
    }
    drop_misleading_diagonals();
    return {grouped(), fixed_among(priors)};
  }

 private:
  /// A diagonal says much about its columns where the matrix is the small triangle of a correlation
  /// that many groups share. It says little for the one large factor of a Gaussian process.
  void drop_misleading_diagonals() {
    const auto scale_of = [](const Effect& effect) {
      const NodeEntry& scale = effect.links.back().operand;
      return std::pair(scale.node.get(), scale.first);
    };
    std::map<std::pair<const Node*, int>, int> sharers;
    for (const Effect& effect : effects_) {
      ++sharers[scale_of(effect)];
    }
    std::erase_if(effects_, [&](const Effect& effect) {
      return effect.is_on_diagonal &&
             (!behind_triangles_.contains(parameter_of(effect)) || sharers[scale_of(effect)] == 1);
    });
  }

  static const Node* parameter_of(const Effect& effect) {
    return effect.prior.coordinate.node.get();
  }

  bool is_allowed(const Effect& effect, const Link& link) {
    return dependencies_.allow(parameter_of(effect), link.operand);
  }

  /// A group with one row agrees with itself on all that is done to that row. Following it there
  /// would compute every row's operand.
  static bool is_of_groups(const Effect& effect, const Link& link) {
    return is_constant(link.operand) || link.operand.node->size <= parameter_of(effect)->size;
  }

  void keep(Effect effect) {
    for (const Link& link : effect.links) {
      dependencies_.add(parameter_of(effect), link.operand);
    }
    effects_.push_back(std::move(effect));
  }

  void add_centred(const Prior& prior) {
    const auto scaling = prior.is_scale_inverted ? Link::Kind::kOver : Link::Kind::kTimes;
    Effect effect = {prior, {{scaling, prior.scale.value()}}};
    if (prior.location) {
      effect.links.push_back({Link::Kind::kPlus, *prior.location});
    }
    if (std::ranges::all_of(effect.links,
                            [&](const Link& link) { return is_allowed(effect, link); })) {
      keep(std::move(effect));
    }
  }

  /// Follows the coordinate for as long as all that read it do the same to it.
  void add_standardised(const Prior& prior) {
    Effect effect = {prior, {}};
    std::vector<EntryUse> uses = walk_.uses_of(prior.coordinate);
    std::erase_if(uses, [&](const EntryUse& use) {
      return use.reader == prior.reader.node &&
             (use.row == prior.reader.first || use.reader->kind == Node::Kind::kMatrix);
    });
    while (!uses.empty() && effect.links.size() < kMostLinks) {
      const std::optional<Link> link = common_link(uses);
      if (link && is_of_groups(effect, *link) && is_allowed(effect, *link)) {
        effect.links.push_back(*link);
      } else if (!effect.links.empty() || !are_times_data(uses)) {
        add_diagonal(effect, uses);
        break;
      }
      uses = next_uses(uses);
    }
    const auto scales_by_parameter = [](const Link& link) {
      return link.is_scaling() && link.operand.node->has_gradient;
    };
    if (std::ranges::any_of(effect.links, scales_by_parameter)) {
      keep(std::move(effect));
    }
  }

  NodeEntry other_operand(const EntryUse& use) {
    return walk_.entry_of(use.reader->inputs[1 - use.input], use.row);
  }

  std::optional<Link> common_link(const std::vector<EntryUse>& uses) {
    const std::optional<Link::Kind> kind = kind_of_link(uses.front());
    if (!kind) {
      return std::nullopt;
    }
    const Link link = {*kind, other_operand(uses.front())};
    const auto is_the_same = [&](const EntryUse& use) {
      return kind_of_link(use) == kind && is_same_entry(other_operand(use), link.operand);
    };
    return std::ranges::all_of(uses, is_the_same) ? std::optional(link) : std::nullopt;
  }

  /// As where a varying slope meets its predictor before its scale.
  bool are_times_data(const std::vector<EntryUse>& uses) {
    return std::ranges::all_of(uses, [&](const EntryUse& use) {
      return kind_of_link(use) == Link::Kind::kTimes && is_constant(other_operand(use));
    });
  }

  std::vector<EntryUse> next_uses(const std::vector<EntryUse>& uses) {
    std::vector<EntryUse> next;
    for (const EntryUse& use : uses) {
      std::ranges::move(walk_.uses_of({use.reader, use.row, 0}), std::back_inserter(next));
    }
    return next;
  }

  /// The matrix's column that multiplies an entry, if its uses are those of a matrix product.
  std::vector<NodeEntry> column_of_product(const std::vector<EntryUse>& uses) {
    std::vector<NodeEntry> column;
    for (const EntryUse& use : uses) {
      const Node& reader = *use.reader;
      if (reader.applies<primitive::AbsorbingMultiply>()) {
        column.push_back(other_operand(use));
      } else if (reader.kind == Node::Kind::kMatrix &&
                 static_cast<MatrixOperation>(reader.detail) == MatrixOperation::kAddProduct) {
        const int inner = reader.matrix_sizes().inner;
        for (int i = use.row % inner; i < reader.count_of_input(1 - use.input); i += inner) {
          column.push_back(walk_.entry_of(reader.inputs[1 - use.input], i));
        }
      } else {
        return {};
      }
    }
    return column;
  }

  bool is_always_zero(const NodeEntry& entry) {
    const Node& node = *entry.node;
    if (node.applies<primitive::Multiply>() || node.applies<primitive::AbsorbingMultiply>()) {
      const auto is_zero_factor = [&](int k) { return is_zero_at_once(walk_.argument(entry, k)); };
      return is_zero_factor(0) || is_zero_factor(1);
    }
    return is_zero_at_once(entry);
  }

  static bool is_zero_at_once(const NodeEntry& entry) {
    const Node& node = *entry.node;
    if (node.kind == Node::Kind::kMatrix &&
        static_cast<MatrixOperation>(node.detail) == MatrixOperation::kCholesky) {
      const int order = node.matrix_sizes().inner;
      return entry.first % order > entry.first / order;
    }
    return is_same_entry(entry, number_view(0));
  }

  /// Correlated effects are a lower triangle times standardised ones.
  void add_diagonal(Effect& effect, const std::vector<EntryUse>& uses) {
    const std::vector<NodeEntry> column = column_of_product(uses);
    const auto diagonal = std::ranges::find_if_not(
        column, [&](const NodeEntry& each) { return is_always_zero(each); });
    if (diagonal == column.end() || !is_allowed(effect, {Link::Kind::kTimes, *diagonal})) {
      return;
    }
    if (diagonal != column.begin()) {
      behind_triangles_.insert(parameter_of(effect));
    }
    effect.links.push_back({Link::Kind::kTimes, *diagonal});
    effect.is_on_diagonal = true;
  }

  std::vector<Hierarchy> grouped() {
    using Form = std::tuple<int, int, bool, bool, std::vector<Link::Kind>>;
    std::map<Form, std::vector<const Effect*>> groups;
    for (const Effect& effect : effects_) {
      std::vector<Link::Kind> kinds;
      std::ranges::transform(effect.links, std::back_inserter(kinds), &Link::kind);
      const Node* parameter = parameter_of(effect);
      groups[{dependencies_.depth_of(parameter), parameter->detail,
              effect.prior.has_varying_scale(), effect.prior.is_normal, kinds}]
          .push_back(&effect);
    }
    std::vector<Hierarchy> hierarchies;
    hierarchies.reserve(groups.size());
    for (const auto& [form, effects] : groups) {
      hierarchies.push_back(hierarchy_of(effects));
    }
    return hierarchies;
  }

  EntryWalk walk_;
  Dependencies dependencies_;
  std::vector<Effect> effects_;
  std::set<const Node*> behind_triangles_;
};

}  // namespace

FoundPriors find_hierarchies(const Graph& terms, int dimension) {
  return HierarchyFinder(terms).find(terms, dimension);
}

std::string to_text(const std::vector<Hierarchy>& hierarchies) {
  std::string text;
  for (const Hierarchy& hierarchy : hierarchies) {
    text += fmt::format("{} effects from coordinate {}, written {}\n", hierarchy.count(),
                        hierarchy.parameter->detail + hierarchy.entries.front(),
                        hierarchy.is_standardised ? "standardised" : "centred");
  }
  return text;
}

}  // namespace mchmc::detail
