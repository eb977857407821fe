#include "targets/compiler/device/row_schedule.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <queue>

namespace mchmc::detail {
namespace {

/// The busiest lane may have this many times its share of the rows.
constexpr double kMostUnevenness = 1.25;

bool writes_by_row(const Statement& statement) {
  return statement.kind == Statement::Kind::kStore ||
         (statement.kind == Statement::Kind::kAccumulate && !statement.access.is_uniform());
}

/// How many rows each entry of the buffer has.
std::vector<int> group_sizes(const Procedure& procedure, const Access& access, int rows) {
  std::vector<int> sizes(procedure.buffers[access.buffer].size);
  for (int row = 0; row < rows; ++row) {
    ++sizes[entry_in_row(procedure, access, row)];
  }
  return sizes;
}

/// The largest groups are dealt first, each to the lane that has least so far.
RowSchedule with_whole_groups(const Procedure& procedure, const Access& access, int rows,
                              int lanes) {
  const std::vector<int> sizes = group_sizes(procedure, access, rows);
  std::vector<int> groups(sizes.size());
  std::iota(groups.begin(), groups.end(), 0);
  std::ranges::stable_sort(groups, std::greater(), [&](int group) { return sizes[group]; });

  // A lane's next free slot tells both how much it has, and which lane it is.
  std::priority_queue<std::int64_t, std::vector<std::int64_t>, std::greater<>> free_slots;
  for (int lane = 0; lane < lanes; ++lane) {
    free_slots.push(lane);
  }
  std::vector<std::int64_t> next_slots(sizes.size());
  std::int64_t rounds = 0;
  for (const int group : groups) {
    next_slots[group] = free_slots.top();
    free_slots.pop();
    const std::int64_t end = next_slots[group] + std::int64_t{sizes[group]} * lanes;
    free_slots.push(end);
    rounds = std::max(rounds, end / lanes);
  }
  RowSchedule in_order = {lanes, rows};
  if (static_cast<double>(rounds) > kMostUnevenness * in_order.rounds() + 1) {
    return in_order;
  }

  RowSchedule schedule = {lanes, static_cast<int>(rounds) * lanes};
  schedule.sorted_rows.assign(schedule.slots, kAbsent);
  for (int row = 0; row < rows; ++row) {
    std::int64_t& slot = next_slots[entry_in_row(procedure, access, row)];
    schedule.sorted_rows[slot] = row;
    slot += lanes;
  }
  return schedule;
}

/// Gives the access's entries to the lanes that write to them, unless two lanes would share one.
bool claim(const Procedure& procedure, const Access& access, const RowSchedule& schedule,
           std::vector<int>& owners) {
  std::vector<int> wanted = owners;
  wanted.resize(procedure.buffers[access.buffer].size, kAbsent);
  for (int slot = 0; slot < schedule.slots; ++slot) {
    if (schedule.row_at(slot) != kAbsent) {
      int& owner = wanted[entry_in_row(procedure, access, schedule.row_at(slot))];
      if (owner != kAbsent && owner != slot % schedule.lanes) {
        return false;
      }
      owner = slot % schedule.lanes;
    }
  }
  owners = std::move(wanted);
  return true;
}

}  // namespace

int entry_in_row(const Procedure& procedure, const Access& access, int row) {
  return access.table != kAbsent ? procedure.tables[access.table][row]
                                 : access.first + row * access.stride;
}

std::vector<int> RowSchedule::ends() const {
  std::vector<int> found(lanes);
  for (int slot = 0; slot < slots; ++slot) {
    if (row_at(slot) != kAbsent) {
      found[slot % lanes] = slot + 1;
    }
  }
  return found;
}

RowSchedule schedule_rows(const Procedure& procedure, const Loop& loop, int lanes) {
  if (lanes == 1 || loop.is_sequential()) {
    return {1, loop.rows};
  }
  const Access* widest = nullptr;
  std::ptrdiff_t most_groups = 0;
  for (const Statement& statement : loop.statements) {
    if (writes_by_row(statement) && statement.access.table != kAbsent) {
      const std::vector<int> sizes = group_sizes(procedure, statement.access, loop.rows);
      const std::ptrdiff_t groups = std::ssize(sizes) - std::ranges::count(sizes, 0);
      if (groups > most_groups && groups < loop.rows) {
        widest = &statement.access;
        most_groups = groups;
      }
    }
  }
  return widest != nullptr ? with_whole_groups(procedure, *widest, loop.rows, lanes)
                           : RowSchedule{lanes, loop.rows};
}

std::map<int, RowWriting> writings_of(const Procedure& procedure, const Loop& loop,
                                      const RowSchedule& schedule) {
  std::vector<int> writers;
  for (int i = 0; i < std::ssize(loop.statements); ++i) {
    if (writes_by_row(loop.statements[i])) {
      writers.push_back(i);
    }
  }
  // A store cannot be put off. After those come the accesses with no table, which are the cheapest.
  std::ranges::stable_sort(writers, {}, [&](int i) {
    const Statement& statement = loop.statements[i];
    return std::pair(statement.kind != Statement::Kind::kStore, statement.access.table != kAbsent);
  });
  std::map<int, std::vector<int>> owners;  // of each entry, by buffer
  std::map<int, RowWriting> writings;
  for (const int i : writers) {
    const Access& access = loop.statements[i].access;
    if (claim(procedure, access, schedule, owners[access.buffer])) {
      writings[i] = RowWriting::kDirect;
    } else {
      assert(loop.statements[i].kind !=
             Statement::Kind::kStore);  // Its rows have distinct entries.
      // Whichever takes less memory also takes less time.
      const bool is_small = procedure.buffers[access.buffer].size <= schedule.rounds();
      writings[i] = is_small ? RowWriting::kPrivate : RowWriting::kDeferred;
    }
  }
  return writings;
}

SlotsByEntry slots_by_entry(const Procedure& procedure, const Access& access,
                            const RowSchedule& schedule) {
  std::vector<std::pair<int, int>> pairs;
  for (int slot = 0; slot < schedule.slots; ++slot) {
    if (const int row = schedule.row_at(slot); row != kAbsent) {
      pairs.emplace_back(entry_in_row(procedure, access, row), slot);
    }
  }
  std::ranges::sort(pairs);
  SlotsByEntry lists;
  for (const auto& [entry, slot] : pairs) {
    if (lists.entries.empty() || lists.entries.back() != entry) {
      lists.entries.push_back(entry);
      lists.starts.push_back(static_cast<int>(lists.slots.size()));
    }
    lists.slots.push_back(slot);
  }
  lists.starts.push_back(static_cast<int>(lists.slots.size()));
  return lists;
}

}  // namespace mchmc::detail
