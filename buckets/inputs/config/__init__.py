"""event.toml, --set, scenarios and the template."""
