#pragma once

#include <functional>

#include "targets/compiler/device/device_program.hpp"
#include "targets/compiler/device/row_schedule.hpp"

namespace mchmc::detail {

/// Lays out the reals and the integers of a DeviceProgram. Each array begins a sector of memory.
class DeviceConstants {
 public:
  /// `reals` are the interpreter's, where the buffers of constants are.
  DeviceConstants(std::span<const double> reals, int setting_count, DeviceProgram& program)
      : given_(reals), setting_count_(setting_count), program_(program) {}

  /// Expressions for a number of the code, and for an entry of a buffer of constants.
  std::string number(double value);
  std::string datum(const Buffer& buffer, int entry);

  /// These return where their arrays begin.
  int append(const std::vector<double>& reals);
  int append(const std::vector<int>& integers);
  int whole(const Buffer& buffer);

  /// What an access reads in each slot: the constant itself, or else the number of the entry.
  int column(const Procedure& procedure, const Access& access, const RowSchedule& schedule);

  /// A product's matrix, filled up with zeros to so many columns. Each four columns are a Quad for
  /// each slot, and any left over are plain columns.
  int matrix(const Procedure& procedure, const Statement& product, const RowSchedule& schedule,
             int filled);

 private:
  /// What an array was made from. Equal sources give equal arrays, whatever the data.
  using Source = std::vector<int>;

  /// Appends the interpreter's reals at these places, and 0 for each kAbsent.
  int append_given(const std::vector<int>& places);
  int remembered(const Source& source, const std::function<int()>& make);
  Source source_of(const Procedure& procedure, const Access& access, const RowSchedule& schedule);
  int number_of_list(const std::vector<int>& list);

  std::span<const double> given_;
  int setting_count_;
  DeviceProgram& program_;
  std::map<std::uint64_t, int> numbers_;  // by their bits
  std::map<Source, int> arrays_;
  std::map<std::vector<int>, int> lists_;  // tables and orders of rows
};

}  // namespace mchmc::detail
