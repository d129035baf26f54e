from cea_core import rule


def test_a_marked_function_is_listed_and_unchanged(monkeypatch):
    monkeypatch.setattr(rule, "CARRIED_OUT", [])
    assert (rule.rule("invented")(abs), rule.CARRIED_OUT) == (abs, [("invented", abs)])
