"""The most that will be read. Each is far above real use, and is checked before the work that it bounds."""

ROWS = {"trades": 20_000_000, "notices": 20_000_000, "obligations": 5_000}
OTHER_ROWS = 100_000
COLUMNS = 500
TABLE_BYTES = 2_000_000_000
SETTINGS_BYTES = 1_000_000
WORKBOOK_UNPACKED_BYTES = 1_000_000_000
SHEET_CELLS = 50_000_000
IMPORT_BYTES = 100_000_000
NESTING = 100
TEXT_LENGTH = 300
AMOUNT = 10**14  # in currency units
YEARS = range(1990, 2091)  # of an event's own dates: the holiday calendars end soon after
SEARCHED_ROWS = 50  # for the headings
