#pragma once

// Tells rows of text from rows of data, by the rows below them.

#include <cstddef>
#include <span>

#include "host/files/rows.hpp"

namespace mchmc::detail {

using RowSample = std::span<const Row>;

enum class ColumnRole { kNumbers, kWords, kDates, kIndex };

/// Decided by the majority, so that a message blames the odd cell and not the others.
ColumnRole role_of(RowSample rows, std::size_t column);

/// Whether the first column counts the rows from 0 or from 1.
bool counts_rows(RowSample rows);

/// Whether a word of the row stands above a column of numbers.
bool names_numbers(const Row& row, RowSample below);

/// The number of rows that the title and the header take, where most rows have `width` cells.
std::size_t count_text_rows(RowSample rows, std::size_t width);

}  // namespace mchmc::detail
