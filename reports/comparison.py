"""The report of a comparison between runs."""

from reports import columns, text
from reports.document import Block, Bullets, Data, Document, Heading, Paragraph, table
from reports.sections.front import provisional


def comparison_document(comparison: Data) -> Document:
    runs = comparison["runs"]
    labels = [run["label"] for run in runs]
    notes = list(dict.fromkeys(run["note"] for run in runs if run["note"]))
    blocks: list[Block] = [
        Paragraph(note, "banner", f"Note on {', '.join(run['label'] for run in runs if run['note'] == note)}.")
        for note in notes
    ]
    blocks += [
        Paragraph(" ".join(run["scenario"]["changes"][:20]), "alert", f"{run['label']} is a scenario.")
        for run in runs
        if run["scenario"]
    ]
    doubted = [run["label"] for run in runs if run["provisional"]]
    blocks += [Paragraph(provisional(), "alert", f"{label} is provisional.") for label in doubted]
    blocks += [Bullets(comparison["headlines"]), Heading("The runs")]
    blocks.append(
        table(
            "The first is the base",
            [columns.text("Run"), columns.text("Entity"), columns.text("Stage")],
            [(r["label"], r["entity"], r["stage"]) for r in runs],
        )
    )
    heads = [
        *(columns.number(f"{label}") for label in labels),
        *(columns.signed(f"Change in {label}") for label in labels[1:]),
    ]
    if prices := [row for row in comparison["prices"] if any(value is not None for value in row["values"])]:
        rows = [(row["auction"], *row["values"], *row["changes"]) for row in prices]
        blocks += [Heading("Prices"), table("Final prices (percent of par)", [columns.text("Auction"), *heads], rows)]
    if decisions := comparison["decisions"]:
        rows = [
            (row["bucket"], *map(text.DECISIONS.get, row["values"]), "Differs" * (len(set(row["values"])) > 1))
            for row in decisions
        ]
        blocks += [
            Heading("Decisions"),
            table(
                "By bucket",
                [columns.label("Bucket"), *(columns.text(f"{label}") for label in labels), columns.label("Remark")],
                rows,
            ),
        ]
    changed = [row for row in comparison["parties"] if any(change != "0" for change in row["changes"])]
    blocks += [Heading("Who gains and who loses")] * bool(changed)
    for currency in dict.fromkeys(row["currency"] for row in changed):
        rows = [(row["party"], *row["values"], *row["changes"]) for row in changed if row["currency"] == currency]
        note = "Positive amounts are received. Parties whose payment does not change are left out."
        blocks.append(
            table(
                f"Net payment by party ({currency}), largest change first",
                [columns.text("Party"), *heads],
                rows,
                note,
                "comparison.csv",
            )
        )
    title = runs[0]["entity"] if comparison["same_event"] else "Events side by side"
    scenario = any(run["scenario"] for run in runs)
    return Document(
        "Comparison",
        title,
        " against ".join(labels),
        " · ".join([title, *["Provisional"] * bool(doubted), *["Includes a scenario"] * scenario, *notes]),
        blocks,
    )
