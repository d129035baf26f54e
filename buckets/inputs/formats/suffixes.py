"""The kinds of file that are read, by how their names end."""

WORKBOOKS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
READABLE = (".csv", ".tsv", ".txt", ".tab", ".parquet", *WORKBOOKS)
TABULAR = (*READABLE, ".numbers", ".toml", "")
