"""The kinds of file that are read, by how their names end."""

WORKBOOKS = (".xlsx", ".xlsm")
READABLE = (".csv", ".tsv", ".txt", ".tab", ".parquet", *WORKBOOKS)
TABULAR = (*READABLE, ".xls", ".xlsb", ".ods", ".numbers", ".toml", "")
