"""The results of the posteriordb race as tables, and as one picture."""

import csv
from dataclasses import asdict, dataclass, fields
from pathlib import Path

SERIES = {
    "reference": ("posteriors with reference draws", "o", "tab:blue"),
    "hierarchical": ("hierarchical posteriors", "s", "tab:orange"),
}
GUIDES = {1: "a tie", 10: "10 times sooner", 100: "100 times"}
# The points of quicker runs lie too close together for names.
LEAST_NAMED_SECONDS = 4


@dataclass
class Result:
    posterior: str
    mchmc_seconds: float
    peer_seconds: float
    peer: str
    flagged_seeds: int

    @property
    def ratio(self) -> float:
        return self.peer_seconds / self.mchmc_seconds


def write_table(folder: Path, title: str, results: list[Result]) -> None:
    with (folder / f"{title}.csv").open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(field.name for field in fields(Result))
        for result in results:
            row = asdict(result).values()
            writer.writerow(f"{cell:.3g}" if isinstance(cell, float) else cell for cell in row)


def read_table(path: Path) -> list[Result]:
    _, *rows = csv.reader(path.read_text().splitlines())
    return [
        Result(name, float(ours), float(theirs), peer, int(flagged))
        for name, ours, theirs, peer, flagged in rows
    ]


def draw_race(folder: Path) -> None:
    """From the tables that the folder holds, which may be of separate runs."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 5), layout="constrained")
    axes = figure.subplots()
    axes.set(xscale="log", yscale="log", xlim=(0.02, 12000), ylim=(0.003, 300))
    axes.set_xlabel("seconds of the best NUTS, of stanli and nutpie")
    axes.set_ylabel("seconds of mchmc, with its defaults")
    axes.set_title("Time to a standard error of 0.02 sd in every mean and sd, on one core")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.yaxis.set_major_formatter("{x:g}")
    for ratio, words in GUIDES.items():
        axes.axline((ratio, 1), (10 * ratio, 10), color="0.75", linewidth=1, zorder=0)
        height = 1 if ratio == 1 else 0.0035
        axes.text(1.4 * ratio * height, height, words, color="0.4")

    for title, (label, marker, colour) in SERIES.items():
        path = folder / f"{title}.csv"
        results = read_table(path) if path.exists() else []
        axes.scatter([], [], marker=marker, color=colour, label=f"{len(results)} {label}")
        for result in results:
            place = (result.peer_seconds, result.mchmc_seconds)
            fill = "none" if result.flagged_seeds else colour
            axes.scatter(*place, marker=marker, edgecolors=colour, facecolors=fill)
            if result.mchmc_seconds > LEAST_NAMED_SECONDS:
                name = result.posterior.split("-")[1]
                axes.annotate(name, place, (3, 5), textcoords="offset points", rotation=33, size=8)
    axes.scatter([], [], edgecolors="0.3", facecolors="none", label="mchmc gave a warning")
    axes.legend(loc="upper left")
    figure.savefig(folder / "race.png", dpi=110, metadata={"Software": None})
