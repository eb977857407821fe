#pragma once

#include <set>

#include "targets/compiler/device/device_constants.hpp"

namespace mchmc::detail {

/// Every lane runs all rows of such a loop, written out one after another.
bool is_written_out(const Loop& loop);

/// The body of one function of a DeviceProgram, as it is being written. It knows where each buffer
/// is, and puts a barrier wherever a lane could meet what another has touched.
///
/// A small buffer whose entries are only named by constants is in the registers of every lane, all
/// of which compute it. The others are in the chain's memory.
class RoutineText {
 public:
  RoutineText(const Procedure& its_procedure, DeviceConstants& its_constants);

  const Procedure& procedure;
  DeviceConstants& constants;

  void add(std::string_view text) { text_ += text; }

  /// An expression by which all lanes may now read this entry.
  std::string read(int buffer, int entry);

  /// Stores or adds a value that all lanes have.
  void write(int buffer, int entry, std::string_view assignment, std::string_view value);

  /// The value of a statement that all lanes compute, if it needs no row of a product or carry.
  void add_value(const Statement& statement, int place, int row);

  /// A Vector that begins with this entry of a buffer in memory.
  std::string vector_at(int buffer, int entry = 0) const;

  /// A Vector of the workspace, which is free again after the next end_loop().
  std::string temporary(std::int64_t size);

  /// Must come before any code that touches memory other than by read() and write(). That code must
  /// end with a barrier of its own.
  void settle();

  void end_loop() { temporary_end_ = buffers_end_; }

  int workspace() const { return static_cast<int>(workspace_); }
  const std::string& text() const { return text_; }

 private:
  void find_held_buffers();
  void place_work();
  /// Buffers with the same region may share memory.
  int region_of(int buffer) const;

  std::vector<bool> are_held_;
  std::vector<int> firsts_;  // of each buffer, in its space
  int buffers_end_ = 0;
  std::int64_t temporary_end_ = 0;
  std::int64_t workspace_ = 0;
  // The regions that all lanes have read, and that the first has written, since the last barrier.
  std::set<int> read_;
  std::set<int> written_;
  std::string text_;
};

}  // namespace mchmc::detail
