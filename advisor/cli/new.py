"""The commands that write a start."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from .options import PluginOption

app = typer.Typer(
    help="Create a study or a plugin from a working template.",
    no_args_is_help=True,
    rich_markup_mode=None,
)


@app.command()
def study(
    name: Annotated[str, typer.Argument(help="The file to write, with or without .toml.")],
    model: Annotated[
        str | None,
        typer.Option(
            "--model",
            metavar="MODEL",
            help="The model or built-in example to start from. Default: the one called NAME, "
            "or else filter_press.",
        ),
    ] = None,
    plugins: PluginOption = None,
) -> None:
    """Write a commented study for any model."""
    from ..verbs.new import write_study
    from .terminal import say, say_list

    path, start = write_study(name, model, plugins or ())
    say(f"Wrote {path}, a study of {start.model}.")
    say_list("Before you use the results", start.to_do)
    options = "".join(f" --plugin {_quoted(file)}" for file in plugins or ())
    say(f"\nNext: advisor {start.command} {_quoted(path)}{options}")


@app.command()
def plugin(
    name: Annotated[str, typer.Argument(help="The folder to write. The model gets the same name.")],
) -> None:
    """Write an installable plugin with a model, a study and tests."""
    from ..verbs.new import new_plugin, plugin_name
    from .terminal import say

    folder = new_plugin(name)
    model, place = plugin_name(folder), folder if folder.is_absolute() else f"./{folder.as_posix()}"
    say(f"Wrote {folder}, with the model {model}. Next:")
    say(f"  pip install -e {_quoted(place)}")
    say(f"  advisor check {model}")
    say(f"  advisor run {model.replace('_', '-')}")
    say(f"  python -m pytest {_quoted(folder)}")


def _quoted(path: Path | str) -> str:
    return f'"{path}"' if " " in str(path) else str(path)
