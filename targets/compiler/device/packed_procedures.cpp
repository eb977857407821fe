#include "targets/compiler/device/packed_procedures.hpp"

#include <set>

#include "targets/compiler/ode/formulas_text.hpp"

namespace mchmc::detail {
namespace {

constexpr std::size_t kMostStatementsOnDevice = 12000;

struct PlacedBuffer {
  Space space;
  int size;
  int first;
};

struct PlacedTable {
  int first = 0;
  int size = 0;  // 0 if no loop reads it
};

struct ActionHead {
  enum class Kind { kLoop, kMatrices, kOde };

  Kind kind;
  int rows = 0;
  bool is_backward = false;
  MatrixAction matrices = {};
  OdeArrays ode_arrays = {};
  OdeShape ode_shape = {};
};

ActionHead head_of(const Action& action) {
  if (const auto* loop = std::get_if<Loop>(&action)) {
    return {ActionHead::Kind::kLoop, loop->rows, loop->is_backward};
  }
  if (const auto* ode = std::get_if<OdeAction>(&action)) {
    return {
        .kind = ActionHead::Kind::kOde, .ode_arrays = ode->arrays, .ode_shape = ode->code.shape};
  }
  return {.kind = ActionHead::Kind::kMatrices, .matrices = std::get<MatrixAction>(action)};
}

template <class Item>
void put_list(std::string& bytes, const std::vector<Item>& items) {
  static_assert(std::is_trivially_copyable_v<Item>);
  const std::size_t count = items.size();
  bytes.append(reinterpret_cast<const char*>(&count), sizeof(count));
  bytes.append(reinterpret_cast<const char*>(items.data()), count * sizeof(Item));
}

template <class Item>
std::vector<Item> take_list(std::string_view& bytes) {
  std::size_t count = 0;
  bytes.remove_prefix(bytes.copy(reinterpret_cast<char*>(&count), sizeof(count)));
  std::vector<Item> items(count);
  bytes.remove_prefix(bytes.copy(reinterpret_cast<char*>(items.data()), count * sizeof(Item)));
  return items;
}

std::size_t statement_count(const std::vector<Procedure>& procedures) {
  std::size_t count = 0;
  std::set<std::string> solvers;
  for (const Procedure& procedure : procedures) {
    for (const Action& action : procedure.actions) {
      const auto* loop = std::get_if<Loop>(&action);
      count += loop != nullptr ? loop->statements.size() : 1;
      const auto* ode = std::get_if<OdeAction>(&action);
      if (ode != nullptr && solvers.insert(formulas_text(ode->code)).second) {
        count += compiled_length(ode->code);
      }
    }
  }
  return count;
}

void put_procedure(std::string& bytes, const Procedure& procedure, ProgramWriter& writer) {
  writer.begin(procedure);
  std::vector<PlacedBuffer> buffers(procedure.buffers.size());
  std::vector<PlacedTable> tables(procedure.tables.size());
  std::vector<ActionHead> heads;
  for (const Action& action : procedure.actions) {
    for (const Access& access : accesses_of(action)) {
      const Buffer& buffer = procedure.buffers[access.buffer];
      buffers[access.buffer] = {buffer.space, buffer.size,
                                writer.place_of(Access{access.buffer}).first};
      if (access.table != kAbsent) {
        tables[access.table] = {writer.first_of_table(access.table),
                                static_cast<int>(procedure.tables[access.table].size())};
      }
    }
    heads.push_back(head_of(action));
  }
  put_list(bytes, buffers);
  put_list(bytes, tables);
  put_list(bytes, heads);
  for (const Action& action : procedure.actions) {
    if (const auto* loop = std::get_if<Loop>(&action)) {
      put_list(bytes, loop->statements);
    } else if (const auto* ode = std::get_if<OdeAction>(&action)) {
      for (const Loop& formula : ode->code.formulas) {
        put_list(bytes, formula.statements);
      }
    }
  }
}

Procedure take_procedure(std::string_view& bytes, std::span<const int> integers) {
  Procedure procedure;
  for (const PlacedBuffer& buffer : take_list<PlacedBuffer>(bytes)) {
    procedure.add_buffer({buffer.space, buffer.size, buffer.first});
  }
  for (const PlacedTable& table : take_list<PlacedTable>(bytes)) {
    const std::span<const int> entries = integers.subspan(table.first, table.size);
    procedure.tables.emplace_back(entries.begin(), entries.end());
  }
  for (const ActionHead& head : take_list<ActionHead>(bytes)) {
    if (head.kind == ActionHead::Kind::kLoop) {
      procedure.actions.emplace_back(
          Loop{head.rows, head.is_backward, take_list<Statement>(bytes)});
    } else if (head.kind == ActionHead::Kind::kOde) {
      OdeAction ode = {head.ode_arrays, {head.ode_shape, {}}};
      for (Loop& formula : ode.code.formulas) {
        formula = {.rows = 1, .statements = take_list<Statement>(bytes)};
      }
      procedure.actions.emplace_back(std::move(ode));
    } else {
      procedure.actions.emplace_back(head.matrices);
    }
  }
  return procedure;
}

}  // namespace

std::string packed(const std::vector<Procedure>& procedures, ProgramWriter& writer) {
  std::string bytes;
  if (statement_count(procedures) <= kMostStatementsOnDevice) {
    for (const Procedure& procedure : procedures) {
      put_procedure(bytes, procedure, writer);
    }
  }
  return bytes;
}

std::vector<Procedure> unpacked(std::string_view bytes, std::span<const int> integers) {
  std::vector<Procedure> procedures;
  while (!bytes.empty()) {
    procedures.push_back(take_procedure(bytes, integers));
  }
  return procedures;
}

}  // namespace mchmc::detail
