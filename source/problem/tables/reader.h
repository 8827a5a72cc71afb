#pragma once

#include <eave/problem/table.h>

namespace eave {

/// 64 MiB, and about as many rows as a spreadsheet holds.
constexpr std::size_t max_table_bytes = std::size_t(64) << 20;
constexpr std::size_t max_table_rows = 1'000'000;

/// read_table() for the bytes of a file. `name` stands for the file in messages.
DataTable read_table_bytes(std::string bytes, const std::string &name,
                           const TableOptions &options = {},
                           std::vector<std::string> *warnings = nullptr);

} // namespace eave
