#pragma once

namespace mchmc::detail {

/// Normal variates come four at a time. The stage has room for the spare ones.
constexpr int whole_blocks_of(int variates) {
  return (variates + 3) / 4 * 4;
}

enum class WorkspaceHome {
  kSharedMemory,
  kTable,    // the rows that the general kernel uses
  kScratch,  // EnsembleView::scratch, since those rows are too few
};

/// Where a specialised kernel keeps a chain during a launch. What is not named here stays in the
/// state table.
struct Placement {
  // A held chain has its direction in registers. The density may read any coordinate, so the
  // position and the gradient are in shared memory.
  bool is_held = false;
  bool holds_saved = false;  // the saved state, in registers
  bool holds_sums = false;   // the sums of the moments, in registers
  bool stages_reported = false;
  WorkspaceHome workspace_home = WorkspaceHome::kTable;
  int workspace_rows = 0;
  // The first rows of the vectors in shared memory, where the position comes first.
  int gradient_row = 0;
  int force_row = 0;
  int stage_row = 0;  // of a vector by which members hand values to one another
  int workspace_row = 0;
  int shared_rows = 0;
};

}  // namespace mchmc::detail
