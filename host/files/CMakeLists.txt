target_sources(mchmc_library PRIVATE
  cell.cpp
  delimiter.cpp
  encoding.cpp
  json.cpp
  json_syntax.cpp
  layout.cpp
  npy.cpp
  open_file.cpp
  output.cpp
  process.cpp
  rows.cpp
  spelling.cpp
  table.cpp
  text.cpp
  text_table.cpp
  truth.cpp
)
