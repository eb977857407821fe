// A value is tame if it is finite wherever ln p is. That holds for coordinates and finite data, for
// sums and products of tame values, and for any value whose infinity would reach ln p.

#include <algorithm>
#include <cmath>

#include "targets/compiler/loops/loop_passes.hpp"

namespace mchmc::detail {
namespace {

std::vector<bool> reaching_the_total(const Loop& loop) {
  std::vector<bool> reach(loop.statements.size());
  for (auto i = std::ssize(reach); i-- > 0;) {
    const Statement& statement = loop.statements[i];
    int strict_count = statement.kind == Statement::Kind::kAddToTotal ? 1 : 0;
    if (reach[i] && statement.kind == Statement::Kind::kApply) {
      strict_count = primitive::facts_of(statement.detail).strict_count;
    }
    for (int k = 0; k < strict_count; ++k) {
      reach[statement.operands[k]] = true;
    }
  }
  return reach;
}

class ProductRelaxer {
 public:
  explicit ProductRelaxer(const Procedure& procedure) : buffers_(procedure.buffers) {
    const auto fits_float = [](double number) { return std::abs(number) <= kLargest<float>; };
    for (const Buffer& buffer : buffers_) {
      tame_buffers_.push_back(!buffer.data ||
                              std::ranges::all_of(buffer.data->numbers(), fits_float));
    }
  }

  void relax(const MatrixAction& action) {
    const bool is_product = action.operation == MatrixOperation::kAddProduct;
    note_write(action.out.buffer,
               is_product && tame_buffers_[action.a.buffer] && tame_buffers_[action.b.buffer]);
  }

  void relax(const OdeAction& action) {
    note_write(action.arrays.values, false);
    note_write(action.arrays.derivatives, false);
  }

  void relax(Loop& loop) {
    const std::vector<bool> tame = tame_statements(loop);
    const auto is_plain_number = [&](int i) {
      return loop.statements[i].kind == Kind::kNumber && tame[i] && loop.statements[i].number != 0;
    };
    for (Statement& statement : loop.statements) {
      const auto [a, b, c, d] = statement.operands;
      if (statement.applies<primitive::AbsorbingMultiply>() &&
          ((tame[a] && tame[b]) || is_plain_number(a) || is_plain_number(b))) {
        statement.detail = primitive::kNumberOf<primitive::Multiply>;
      }
      if (statement.has_effect() && statement.access.buffer != kAbsent) {
        note_write(statement.access.buffer, tame[a] && is_tame(statement.matrix));
      }
    }
  }

 private:
  using Kind = Statement::Kind;

  void note_write(int buffer, bool is_tame) {
    tame_buffers_[buffer] = buffers_[buffer].has_coordinates || (tame_buffers_[buffer] && is_tame);
  }

  bool is_tame(const Access& access) const {
    return access.buffer == kAbsent || tame_buffers_[access.buffer];
  }

  /// A carry counts as tame until its next value proves not to be.
  std::vector<bool> tame_statements(const Loop& loop) const {
    const std::vector<bool> reach = reaching_the_total(loop);
    std::vector<bool> tame(reach.size(), true);
    for (bool has_changed = true; has_changed;) {
      has_changed = false;
      for (std::size_t i = 0; i < tame.size(); ++i) {
        if (tame[i] && !reach[i] && !follows_from_tame(loop, loop.statements[i], tame)) {
          tame[i] = false;
          has_changed = true;
        }
      }
    }
    return tame;
  }

  bool follows_from_tame(const Loop& loop, const Statement& statement,
                         const std::vector<bool>& tame) const {
    const auto has_tame_operands = [&](const Statement& each) {
      return std::ranges::all_of(each.operands, [&](int i) { return i == kAbsent || tame[i]; });
    };
    if (!has_tame_operands(statement) || !is_tame(statement.access) || !is_tame(statement.matrix)) {
      return false;
    }
    if (statement.kind == Kind::kPartial) {
      const Statement& applied = loop.statements[statement.operands[0]];
      return primitive::facts_of(applied.detail).is_regular && has_tame_operands(applied);
    }
    if (statement.applies<primitive::Exp>()) {
      // A positive parameter that overflows is out of range itself.
      const Statement& exponent = loop.statements[statement.operands[0]];
      return exponent.kind == Kind::kLoad && buffers_[exponent.access.buffer].has_coordinates;
    }
    return statement.kind == Kind::kApply ? primitive::facts_of(statement.detail).keeps_finite
                                          : std::abs(statement.number) <= kLargest<float>;
  }

  const std::vector<Buffer>& buffers_;
  std::vector<bool> tame_buffers_;  // as far as they have been written
};

}  // namespace

void relax_products(Procedure& procedure) {
  ProductRelaxer relaxer(procedure);
  for (Action& action : procedure.actions) {
    std::visit([&](auto& each) { relaxer.relax(each); }, action);
  }
}

}  // namespace mchmc::detail
