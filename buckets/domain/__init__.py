"""What every layer speaks: the event, its settings, findings, rules, money, days and words."""
