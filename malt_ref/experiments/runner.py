"""Run an experiment: carry out the runs that are not yet saved, then report on the whole grid."""

import os
from collections.abc import Callable
from concurrent.futures import Executor, Future
from contextlib import nullcontext
from pathlib import Path
from typing import NamedTuple

from malt_ref.experiments.executors import Processes
from malt_ref.experiments.folds import Treebanks, tested_folds
from malt_ref.experiments.job import Job, Outcome
from malt_ref.experiments.plan import Cell, Plan
from malt_ref.experiments.report import Report
from malt_ref.experiments.report_files import write_report
from malt_ref.experiments.results import Failure, Result, conventions_of, score
from malt_ref.experiments.store import Run, Store
from malt_ref.support import dispatcher
from malt_ref.support.errors import MaltError
from malt_ref.support.workers import as_completed

Log = Callable[[str], None]


class Task(NamedTuple):
    """A parser that is still to be trained and tested: its name in the log, its folder, its job."""

    name: str
    run: Run
    job: Job


def run_experiment(
    plan: Plan,
    folder: str | os.PathLike[str],
    executor: Executor | None = None,
    log: Log = lambda line: None,
    *,
    plain: bool = False,
) -> Report:
    """Train and score a parser for each combination of settings in the plan, and return a report.

    The report is also written into the folder. Runs that are already saved there are not repeated.
    By default the others are done one at a time, each in a new local process. A combination that
    fails is listed in the report, and is tried again on the next call. If all of them fail, the
    first error is raised.
    """
    store, treebanks = Store(Path(folder)), Treebanks()
    code = dispatcher.PLAIN if plain else dispatcher.current().code
    prepared: list[tuple[Cell, list[Run]] | Failure] = []
    tasks: dict[Path, Task] = {}  # by folder, since cells that differ only in scoring share runs
    for cell in plan.cells():
        conventions_of(cell)  # report a bad label map now, before hours of training
        try:
            runs = {fold: store.run(cell.settings, fold) for fold in tested_folds(cell.settings)}
            for fold, run in runs.items():
                if run.folder not in tasks and not run.is_finished():
                    name = str(cell) if fold is None else f"{cell}, fold {fold}"
                    job = Job(cell.settings, *treebanks.split(cell.settings, fold), code)
                    tasks[run.folder] = Task(name, run, job)
            prepared.append((cell, list(runs.values())))
        except MaltError as error:
            prepared.append(Failure(cell, error))

    ready = [each for each in prepared if not isinstance(each, Failure)]
    if ready:
        for failure in (each for each in prepared if isinstance(each, Failure)):
            log(f"{failure.cell}: failed: {failure.error}")
        kept = {run.folder for _, runs in ready for run in runs} - tasks.keys()
        log(f"runs: {len(kept)} finished before, {len(tasks)} to do")
    with nullcontext(executor) if executor else Processes() as workers, dispatcher.requesting(code):
        errors = _execute(list(tasks.values()), workers, log)

    results = [
        each if isinstance(each, Failure) else _result(*each, errors, plan) for each in prepared
    ]
    with dispatcher.requesting(code):
        report = Report(plan, results)
        if not report.finished:
            raise report.failures[0].error
        write_report(report, Path(folder))
    for warning in report.warnings:
        log(f"warning: {warning}")
    return report


def _execute(tasks: list[Task], executor: Executor, log: Log) -> dict[Path, MaltError]:
    """Run the tasks, and save each as soon as it finishes. Return the errors, by run folder."""
    errors = {}
    futures: dict[Future[Outcome], Task] = {}
    try:
        for task in tasks:
            futures[executor.submit(task.job)] = task
        for done, future in enumerate(as_completed(futures), 1):
            name, run, _ = futures.pop(future)
            try:
                outcome = future.result()
            except Exception as error:  # no error in one run should stop the other runs
                errors[run.folder] = _as_malt_error(error)
                status = f"failed: {errors[run.folder]}"
            else:
                run.save(outcome)
                for note in outcome.notes:
                    dispatcher.note_once(note)
                learning, parsing = outcome.facts["learning"], outcome.facts["parsing"]
                status = f"learnt in {learning:.1f} s, parsed in {parsing:.1f} s"
            log(f"[{done}/{len(tasks)}] {name}: {status}")
    finally:
        for future in futures:
            future.cancel()
    return errors


def _as_malt_error(error: Exception) -> MaltError:
    """Return any exception as a `MaltError`, so that it is shown without a traceback."""
    if isinstance(error, MaltError):
        return error
    return MaltError(" ".join([f"{type(error).__name__}:", *str(error).split()]))


def _result(
    cell: Cell, runs: list[Run], errors: dict[Path, MaltError], plan: Plan
) -> Result | Failure:
    """Score one combination of settings. Return a `Failure` if a run or the scoring failed."""
    for run in runs:
        if run.folder in errors:
            return Failure(cell, errors[run.folder])
    try:
        return score(cell, runs, plan.by)
    except MaltError as error:
        return Failure(cell, error)
