from buckets.cli import terminal


def test_the_weightiest_findings_come_first(capsys):
    found = [
        {"level": level, "code": code, "message": code}
        for level, code in (
            ("note", "inferred-terms"),
            ("warning", "columns-ignored"),
            ("warning", "late-notice"),
            ("warning", "differs-from-published"),
        )
    ]
    terminal.findings(found, 2)
    assert capsys.readouterr().out.splitlines()[2:] == ["  - differs-from-published", "  - late-notice"]
