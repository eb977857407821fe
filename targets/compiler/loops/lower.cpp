#include <algorithm>
#include <unordered_map>

#include <mchmc/errors.hpp>
#include "targets/compiler/loops/fusion.hpp"
#include "targets/compiler/ode/system.hpp"
#include "targets/shapes.hpp"

namespace mchmc::detail {
namespace {

/// Up to so many columns, a product's factors and their adjoints stay in registers.
constexpr int kMostColumnsInRegisters = 4;

class Lowering {
 public:
  Lowering(const Graph& graph, Roots roots, int dimension, bool fuses)
      : nodes_(nodes_of(graph)),
        fusion_(plan_fusion(graph, nodes_, roots, fuses)),
        results_(nodes_.size(), kAbsent),
        storage_(nodes_.size()),
        next_key_(dimension) {
    for (const int rows : fusion_.rows) {
      loops_.emplace_back(Loop{rows});
    }
    for (auto i = std::ssize(nodes_); i-- > 0;) {
      allocate(*nodes_[i], fuses);
    }
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      lower_node(*nodes_[i], fusion_.homes[i]);
    }
    roots == Roots::kTerms ? add_terms(graph) : write_outputs(graph);
  }

  Procedure take() { return std::move(procedure_); }

 private:
  using Kind = Statement::Kind;

  void end_loop(int loop) {
    if (fusion_.rows[loop] > 0) {
      procedure_.actions.emplace_back(std::move(loops_[loop].loop()));
    }
    loops_[loop] = LoopBuilder({0});
  }

  static Access within(const Access& storage, int first, int stride) {
    return {storage.buffer, storage.first + first, stride};
  }

  /// A part of a concatenation that is stored anyway lies within that, and needs no copy.
  void allocate(const Node& node, bool shares) {
    Access& storage = storage_[node.place];
    if (node.kind == Node::Kind::kPosition) {
      if (node.detail == kPlaceholder) {
        throw InputError("the time or the state of an ODE's slope is used outside that slope");
      }
      storage.buffer = procedure_.add_buffer({Space::kPosition, node.size, node.detail, true});
      procedure_.buffers[storage.buffer].has_coordinates = true;
    } else if (node.kind == Node::Kind::kSettings) {
      storage.buffer = procedure_.add_buffer({Space::kConstants, node.size});
    } else if (node.kind != Node::Kind::kRandomKeys && fusion_.homes[node.place].is_stored &&
               storage.buffer == kAbsent) {
      storage.buffer = procedure_.add_buffer({Space::kWork, node.size, 0, node.has_gradient});
      procedure_.buffers[storage.buffer].has_coordinates = node.applies<primitive::Coordinate>();
    }
    int first = 0;
    for (std::size_t k = 0;
         shares && node.kind == Node::Kind::kConcatenate && k < node.inputs.size(); ++k) {
      const Node& part = *node.inputs[k].node;
      const bool is_whole = part.size == node.integers()[k] && node.inputs[k].stride == 1;
      const bool is_never_added_to =
          part.kind == Node::Kind::kScan || part.kind == Node::Kind::kPrimitive;
      if (is_whole && is_never_added_to && fusion_.homes[part.place].is_stored &&
          storage_[part.place].buffer == kAbsent) {
        storage_[part.place] = within(storage, first, 0);
      }
      first += node.integers()[k];
    }
  }

  Access access_of(const View& view) {
    if (!is_constant(view)) {
      return within(storage_[view.node->place], view.first, view.stride);
    }
    const auto [entry, is_new] = data_buffers_.try_emplace(view.node.get());
    if (is_new) {
      entry->second = procedure_.add_buffer(
          {.space = Space::kConstants, .size = view.node->size, .data = view.node});
    }
    return {entry->second, view.first, view.stride};
  }

  /// Row i has the buffer's entry indices[first + i·stride].
  Access through_table(const Access& array, const std::vector<int>& indices, const View& rows,
                       int count) {
    if (rows.stride == 0) {
      return within(array, indices[rows.first], 0);
    }
    std::vector<int> table(count);
    for (int i = 0; i < count; ++i) {
      table[i] = array.first + indices[place_of(rows, i)];
    }
    const auto [entry, is_new] = tables_.try_emplace(table, static_cast<int>(tables_.size()));
    if (is_new) {
      procedure_.tables.push_back(std::move(table));
    }
    return {.buffer = array.buffer, .table = entry->second};
  }

  int load_gathered(const Node& gather, const View& rows, int loop) {
    const Access source = access_of(gather.inputs[0]);
    return loops_[loop].load(through_table(source, gather.integers(), rows, fusion_.rows[loop]));
  }

  /// The statement that has the view's entry in each row of the loop.
  int operand(View view, int loop) {
    view.stride = fusion_.rows[loop] == 1 ? 0 : view.stride;
    if (is_constant(view)) {
      return view.stride == 0 ? loops_[loop].number(constant_at(view, 0))
                              : loops_[loop].load(access_of(view));
    }
    const int place = view.node->place;
    if (fusion_.homes[place].is_stored) {
      return loops_[loop].load(access_of(view));
    }
    return view.node->kind == Node::Kind::kGather ? load_gathered(*view.node, view, loop)
                                                  : results_[place];
  }

  void lower_node(const Node& node, const Fusion::Home& home) {
    Access& storage = storage_[node.place];
    if (node.kind == Node::Kind::kRandomKeys) {
      storage.buffer = procedure_.add_buffer({Space::kPosition, node.size, next_key_});
      next_key_ = size_of({next_key_ + node.size});
    } else if (!home.is_stored) {
      results_[node.place] = node.kind == Node::Kind::kGather ? kAbsent : row_of(node, home);
    } else if (node.kind == Node::Kind::kMatrix) {
      add_matrix_action(node, storage.buffer);
    } else if (node.kind == Node::Kind::kOde) {
      add_ode_action(node, storage.buffer);
    } else if (node.kind == Node::Kind::kConcatenate) {
      Access next = within(storage, 0, 1);
      for (int k = 0; k < std::ssize(node.inputs); ++k) {
        const View& part = node.inputs[k];
        if (is_constant(part) || access_of(part) != next) {
          store(part, next, home.loop + k);
        }
        next.first += node.integers()[k];
      }
    } else if (node.kind != Node::Kind::kPosition && node.kind != Node::Kind::kSettings) {
      fill_loop(node, home, storage);
      end_loop(home.loop);
    }
  }

  void store(const View& view, const Access& access, int loop) {
    if (fusion_.rows[loop] > 0) {
      loops_[loop].effect(Kind::kStore, access, operand(view, loop));
      end_loop(loop);
    }
  }

  void fill_loop(const Node& node, const Fusion::Home& home, const Access& storage) {
    LoopBuilder& loop = loops_[home.loop];
    if (node.kind == Node::Kind::kSum) {
      const Access totals = node.integers().empty()
                                ? storage
                                : through_table(storage, node.integers(), {}, node.detail);
      loop.effect(Kind::kAccumulate, totals, operand(node.inputs[0], home.loop));
    } else if (node.kind == Node::Kind::kScan) {
      fill_scan(node, home.loop, storage);
    } else {
      loop.effect(Kind::kStore, within(storage, 0, 1), row_of(node, home));
    }
  }

  int row_of(const Node& node, const Fusion::Home& home) {
    const View rows = {nullptr, home.first, fusion_.rows[home.loop] == 1 ? 0 : home.stride};
    if (node.kind == Node::Kind::kGather) {
      return load_gathered(node, rows, home.loop);
    }
    if (node.kind == Node::Kind::kProduct) {
      return row_of_product(node, rows, home.loop);
    }
    if (node.kind == Node::Kind::kCumulate) {
      return running_sum(node, home.loop);
    }
    if (node.applies<primitive::Coordinate>()) {
      return operand(part_of(node.inputs[0], rows), home.loop);
    }
    Statement statement = {Kind::kApply, node.detail};
    for (std::size_t k = 0; k < node.inputs.size(); ++k) {
      statement.operands[k] = operand(part_of(node.inputs[k], rows), home.loop);
    }
    return loops_[home.loop].add(statement);
  }

  int row_of_product(const Node& node, const View& rows, int loop) {
    const View& matrix = node.inputs[0];
    const auto column = [&](int j) {
      return part_of({matrix.node, matrix.first + j, node.detail}, rows);
    };
    const View& factors = node.inputs[1];
    LoopBuilder& builder = loops_[loop];
    if (node.detail > kMostColumnsInRegisters && factors.stride == 1 && rows.stride == 1) {
      return builder.add({.kind = Kind::kRowProduct,
                          .detail = node.detail,
                          .access = access_of(factors),
                          .matrix = access_of(column(0))});
    }
    int total = kAbsent;
    for (int j = 0; j < node.detail; ++j) {
      const int term = builder.apply<primitive::Multiply>(operand(column(j), loop),
                                                          operand(repeated(factors, j), loop));
      total = j == 0 ? term : builder.apply<primitive::Add>(total, term);
    }
    return total;
  }

  int running_sum(const Node& node, int loop) {
    LoopBuilder& builder = loops_[loop];
    const int carry = builder.add({Kind::kCarry});
    int before = carry;
    if (node.inputs.size() > 1) {
      before =
          builder.apply<primitive::Select>(operand(node.inputs[1], loop), carry, builder.number(0));
    }
    const int total = builder.apply<primitive::Add>(before, operand(node.inputs[0], loop));
    builder.loop().statements[carry].operands[0] = total;
    return total;
  }

  void fill_scan(const Node& node, int loop, const Access& storage) {
    using BodyKind = ScanBody::Statement::Kind;
    const ScanBody& body = *node.data().body;
    LoopBuilder& builder = loops_[loop];
    std::vector<int> made;
    std::vector<int> carries(body.next.size());
    for (const auto& [kind, detail, operands] : body.statements) {
      if (kind == BodyKind::kInput) {
        made.push_back(operand(node.inputs[detail], loop));
      } else if (kind == BodyKind::kCarry) {
        const View first = repeated(node.inputs[body.input_count + detail]);
        carries[detail] = builder.add({.kind = Kind::kCarry, .access = access_of(first)});
        made.push_back(carries[detail]);
      } else {
        Statement statement = {Kind::kApply, detail};
        for (int k = 0; k < primitive::facts_of(detail).arity; ++k) {
          statement.operands[k] = made[operands[k]];
        }
        made.push_back(builder.add(statement));
      }
    }
    for (std::size_t carry = 0; carry < carries.size(); ++carry) {
      builder.loop().statements[carries[carry]].operands[0] = made[body.next[carry]];
    }
    for (int output = 0; output < std::ssize(body.outputs); ++output) {
      builder.effect(Kind::kStore, within(storage, output * node.detail, 1),
                     made[body.outputs[output]]);
    }
  }

  void add_matrix_action(const Node& node, int buffer) {
    const MatrixSizes sizes = node.matrix_sizes();
    const auto matrix_of = [&](const View& view) {
      const Access first = access_of(view);
      return MatrixAccess{first.buffer, first.first, view.stride * sizes.inner, view.stride};
    };
    procedure_.actions.emplace_back(MatrixAction{static_cast<MatrixOperation>(node.detail),
                                                 sizes,
                                                 matrix_of(node.inputs.front()),
                                                 matrix_of(node.inputs.back()),
                                                 {buffer, 0, sizes.columns, 1}});
  }

  /// It has no sensitivities until reverse mode asks for them.
  void add_ode_action(const Node& node, int buffer) {
    const OdeArrays arrays = {node.detail, access_of(node.inputs[0]), access_of(node.inputs[1]),
                              buffer, buffer};
    procedure_.actions.emplace_back(
        OdeAction{arrays, code_of(*node.data().ode, {}), node.data().ode});
  }

  void add_terms(const Graph& graph) {
    for (std::size_t r = 0; r < graph.roots.size(); ++r) {
      const auto& [view, count, weight] = graph.roots[r];
      const int loop = fusion_.loops_of_roots[r];
      const bool has_one_weight = weight.stride == 0 || count == 1;
      int term = operand(view, loop);
      if (!has_one_weight) {
        term = loops_[loop].apply<primitive::Multiply>(operand(weight, loop), term);
      }
      loops_[loop].add({.kind = Kind::kAddToTotal,
                        .operands = Statement::only(term),
                        .number = has_one_weight ? constant_at(weight, 0) : 1});
    }
    // The longest come first, since they are likeliest to write a whole gradient at once.
    std::vector<int> loops = fusion_.loops_of_roots;
    std::ranges::sort(loops, {}, [&](int loop) { return std::pair(-fusion_.rows[loop], loop); });
    loops.erase(std::unique(loops.begin(), loops.end()), loops.end());
    std::ranges::for_each(loops, [&](int loop) { end_loop(loop); });
  }

  void write_outputs(const Graph& graph) {
    int first = 0;
    for (std::size_t r = 0; r < graph.roots.size(); ++r) {
      const Root& root = graph.roots[r];
      const int buffer = procedure_.add_buffer({Space::kOutput, root.count, first});
      store(root.view, {buffer, 0, 1}, fusion_.loops_of_roots[r]);
      first += root.count;
    }
  }

  std::vector<NodePointer> nodes_;
  Fusion fusion_;
  std::vector<int> results_;     // the statement of each node that is not stored
  std::vector<Access> storage_;  // where each of the others begins
  int next_key_;
  std::vector<LoopBuilder> loops_;
  std::unordered_map<const Node*, int> data_buffers_;
  std::map<std::vector<int>, int> tables_;
  Procedure procedure_;
};

}  // namespace

Procedure to_loops(const Graph& graph, Roots roots, int dimension, bool fuses) {
  return Lowering(graph, roots, dimension, fuses).take();
}

}  // namespace mchmc::detail
