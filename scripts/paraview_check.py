"""Run by pvpython from scripts/check-paraview, which says what it does."""

import csv
import sys
from pathlib import Path
from typing import Any

from paraview import simple

FIELDS = {"excess_pressure_kPa", "effective_stress_kPa", "void_ratio", "displacement_m"}


def check(reader: Any, history: list[dict[str, str]]) -> list[float]:
    """Steps through the times, and returns them. At a stage's end the history's mean must lie within the field."""
    times = list(reader.TimestepValues)
    stage_ends = {row["stage"]: row for row in history}.values()
    compared = 0
    for time in times:
        reader.UpdatePipeline(time)
        missing = FIELDS - set(reader.PointData.keys())
        if missing or reader.GetDataInformation().GetNumberOfCells() == 0:
            sys.exit(f"At {time} s there are no cells, or no {sorted(missing)}.")
        for row in stage_ends:
            if abs(float(row["time_s"]) - time) > 1e-6 * time:
                continue
            low, high = reader.PointData["effective_stress_kPa"].GetRange()
            if not low * 0.999 <= float(row["effective_stress_kPa"]) <= high * 1.001:
                sys.exit(f"At {time} s the effective stress, {low} to {high} kPa, does not fit the history.")
            compared += 1
    if len(times) < 2 or compared == 0:
        sys.exit("This is not a time series that matches the history.")
    return times


def render(reader: Any, time: float, picture: Path) -> None:
    view = simple.CreateRenderView(ViewSize=[700, 800], InteractionMode="2D")
    scene = simple.GetAnimationScene()
    scene.UpdateAnimationUsingDataTimeSteps()
    scene.AnimationTime = time
    warped = simple.WarpByVector(Input=reader, Vectors=["POINTS", "displacement_m"])
    shown = simple.Show(warped, view)
    simple.ColorBy(shown, ("POINTS", "excess_pressure_kPa"))
    shown.RescaleTransferFunctionToDataRange(False, True)
    shown.SetScalarBarVisibility(view, True)
    view.ResetCamera()
    simple.SaveScreenshot(str(picture), view)


def main(folder: Path) -> None:
    with (folder / "history.csv").open(newline="") as file:
        history = list(csv.DictReader(file))
    path = str(folder.resolve() / "results.xdmf")
    for name, argument in [("Xdmf3ReaderS", "FileName"), ("XDMFReader", "FileNames")]:
        if not hasattr(simple, name):
            continue
        reader = getattr(simple, name)(**{argument: [path]})
        times = check(reader, history)
        print(f"{name}: {len(times)} times, from {times[0]:g} to {times[-1]:g} s")
    render(reader, times[2 * len(times) // 3], folder / "paraview.png")
    print(f"Look at {folder / 'paraview.png'}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
