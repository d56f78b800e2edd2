"""The steps of project.yml. Each takes the recipe, and the name under which its results go."""

from __future__ import annotations

import gzip
import re
import shutil
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path
from typing import Any

import spacy
import srsly
import typer
from spacy.language import Language

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.storage import FORMAT_VERSION, pack, write_file
from spacy_uwd.files.corpora.samples import Sample, make_samples
from spacy_uwd.training.data.annotated import Annotated, as_iob2
from spacy_uwd.training.data.assets import Asset, read_proofreader_sources, read_recipe
from spacy_uwd.training.data.corpus import hold_out, read_samples, write_samples
from spacy_uwd.training.data.recipe_corpus import (
    segmented_sentences,
    teacher_sentences,
    word_lists_of,
)
from spacy_uwd.training.data.standard import CANDIDATES_FILE
from spacy_uwd.training.data.written import WRITTEN_FILE, WRITTEN_NAME_CLASSES

# The limit on the held-out share of a user's corpus. A recipe's share can be larger, because it
# applies only to the recipe's tagged sentences.
_MAX_HELD_OUT = 0.1
# The entities that the teacher found. Every recipe can learn from them.
_TEACHER_ENTITIES = "entities.iob2"

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


@app.command()
def fetch(recipe: str, corpus: str = "", local: str = "") -> None:
    for asset in _assets(recipe, corpus):
        print(f"{asset.name} ({asset.license})", flush=True)
        asset.fetch(local)
    for asset in read_recipe(recipe).extras(bool(corpus)):
        print(f"{asset.name} ({asset.license})", flush=True)
        try:
            asset.fetch(local)
        except InputError as error:
            print(f"warning: the pipeline will learn less: {error}", file=sys.stderr)


@app.command()
def convert(
    recipe: str, name: str, corpus: str = "", layout: str = "auto", encoding: str = ""
) -> None:
    taught = teacher_sentences(read_recipe(recipe))
    parts = _parts(recipe, corpus, layout, encoding, taught)
    Path("corpus", name).mkdir(parents=True, exist_ok=True)
    write_file(Path("corpus", name, _TEACHER_ENTITIES), as_iob2(taught))
    for part, chosen in zip(("train", "dev"), parts, strict=True):
        write_samples(chosen, Path("corpus", name, f"{part}.spacy"))
        print(f"{part}: {sum(len(sample.tags) for sample in chosen):,} words")


@app.command()
def assemble(recipe: str, name: str, corpus: str = "", lexicon: str = "") -> None:
    helper = read_recipe(recipe).helper
    paths: dict[str, Any] = {
        "paths.train": f"corpus/{name}/train.spacy",
        "paths.helper": str(helper.text_path) if helper else None,
        "paths.lexicon": lexicon or None,
    }
    plan = read_recipe(recipe)
    extras = [asset for asset in plan.extras(bool(corpus)) if asset.path.is_file()]
    entities = [asset.path for asset in plan.entities if asset in extras]
    taught = Path("corpus", name, _TEACHER_ENTITIES)
    entities += [taught] if taught.is_file() and taught.stat().st_size else []
    optional: dict[str, Any] = {
        "candidates": CANDIDATES_FILE.as_posix() if CANDIDATES_FILE.is_file() else None,
        "fields": [a.path.as_posix() for a in plan.domains if a in extras],
        "entities": [path.as_posix() for path in entities],
        "names": [
            [kind, a.path.as_posix()]
            for kind in plan.names
            for a in plan.names[kind]
            if a in extras
        ],
    }
    # The patterns follow the word standard of the recipe's corpus.
    if not corpus and {kind for kind, _ in optional["names"]} >= set(WRITTEN_NAME_CLASSES):
        optional["patterns"] = WRITTEN_FILE.as_posix()
    # A user's own config may lack these paths.
    named = spacy.util.load_config(f"configs/{recipe}.cfg")["paths"]
    paths |= {f"paths.{key}": files for key, files in optional.items() if files and key in named}
    config = spacy.util.load_config(f"configs/{recipe}.cfg", overrides=paths)
    nlp = spacy.util.load_model_from_config(config, auto_fill=True)
    nlp.initialize()
    assets = list({asset.file: asset for asset in _assets(recipe, corpus) + extras}.values())
    # The licence of a user's own files is unknown.
    use = "" if corpus or lexicon else plan.use
    nlp.meta.update(_meta(name, assets, [corpus, lexicon], use))
    _save(nlp, Path("training", name))


@app.command()
def evaluate(name: str) -> None:
    from spacy_uwd.training.evaluation import evaluate_pipeline

    Path("metrics").mkdir(exist_ok=True)
    scores = evaluate_pipeline(
        Path("training", name), Path("corpus", name, "dev.spacy"), Path("metrics", name)
    )
    meta = srsly.read_json(Path("training", name, "meta.json")) | {"performance": scores}
    write_file(Path("training", name, "meta.json"), srsly.json_dumps(meta, indent=2))
    for key, value in scores.items():
        print(f"{key:16} {'-' if value is None else f'{100 * value:5.1f}'}")


@app.command()
def reproduce(name: str) -> None:
    from spacy_uwd.training.experiments.report import reproduce_papers

    Path("metrics").mkdir(exist_ok=True)
    print(
        reproduce_papers(Path("training", name), Path("corpus", name, "dev.spacy"), Path("metrics"))
    )


@app.command()
def package(name: str) -> None:
    from spacy.cli.package import package as build_package

    Path("packages").mkdir(exist_ok=True)
    build_package(
        Path("training", name),
        Path("packages"),
        create_wheel=True,
        create_sdist=False,
        force=True,
        silent=False,
    )


@app.command()
def bundle(name: str) -> None:
    from spacy_uwd.engine.defaults import BUNDLED

    if name not in BUNDLED:
        raise InputError(f"only {', '.join(BUNDLED)} are bundled; run the package step instead")
    _save(spacy.load(Path("training", name)), Path("spacy_uwd", "data", "pipelines", name))
    if name == BUNDLED[0]:
        # `spacy info spacy_uwd` looks for it there.
        shutil.copy(Path("spacy_uwd", "data", "pipelines", name, "meta.json"), "spacy_uwd")
    shutil.copy(Path("metrics", f"{name}.png"), Path("docs", "images", f"{name}.png"))


@app.command("fit_agents")
def fit_agents(recipe: str, corpus: str = "", layout: str = "auto", encoding: str = "") -> None:
    from spacy_uwd.training.trainers.agents import fit_to_text

    plan = read_recipe(recipe)
    if plan.tags and not corpus:
        samples = [sample for part in _parts(recipe, "", layout, encoding, []) for sample in part]
    else:
        samples = read_samples(corpus or plan.corpus.text_path, layout, encoding or None)
    # The usual held-out part has too few recurring new words, so a third is held out.
    seen, rest = samples[: 2 * len(samples) // 3], samples[2 * len(samples) // 3 :]
    Path("corpus", "agents").mkdir(parents=True, exist_ok=True)
    write_samples(seen, Path("corpus", "agents", "train.spacy"))
    assemble(recipe, "agents", corpus)
    known = {word for sample in seen for word in sample.folded_words()}
    fitted = fit_to_text(spacy.load(Path("training", "agents")), rest, known)
    write_file(Path("spacy_uwd", "data", "agents.json"), fitted.to_json())


@app.command()
def proofreader(local: str = "") -> None:
    from spacy_uwd.engine.analyzer import Analyzer
    from spacy_uwd.training.proofreading.fitting import train_proofreader
    from spacy_uwd.training.proofreading.sources import read_sources

    roles = read_proofreader_sources()
    for asset in (asset for assets in roles.values() for asset in assets):
        print(f"{asset.name} ({asset.license})", flush=True)
        asset.fetch(local)
    # The proofreader learns from a pipeline's output, and only this pipeline uses only open data.
    state, scores = train_proofreader(read_sources(roles), Analyzer("open").model)
    write_file(Path("spacy_uwd", "data", "proofreader.bin"), pack("proofreader", state))
    Path("metrics").mkdir(exist_ok=True)
    report = srsly.json_dumps({"version": FORMAT_VERSION, "sources": scores}, indent=2)
    write_file(Path("metrics", "proofreader.json"), report)
    print(report)


@app.command("traditional_forms")
def traditional_forms(local: str = "") -> None:
    from spacy_uwd.proofreading.traditional_forms import FORMS_KIND, FORMS_PATH
    from spacy_uwd.training.proofreading.texts import counted_words
    from spacy_uwd.training.proofreading.traditional_forms import forms_state

    roles = read_proofreader_sources()
    dictionary, taiwan = roles["dictionary"][0], roles["taiwan"][0]
    for asset in (dictionary, taiwan):
        print(f"{asset.name} ({asset.license})", flush=True)
        asset.fetch(local)
    entries = gzip.decompress(dictionary.path.read_bytes()).decode()
    state = forms_state(entries, counted_words(taiwan)[0])
    write_file(Path("spacy_uwd", "data", FORMS_PATH.name), pack(FORMS_KIND, state))


@app.command()
def network(local: str = "") -> None:
    from spacy_uwd.neural.inputs import WORD_LISTS
    from spacy_uwd.training.teacher.corpus import RECIPE, network_corpus
    from spacy_uwd.training.teacher.network_step import held_out_scores, train_network

    plan = read_recipe(RECIPE)
    paths = spacy.util.load_config(f"configs/{RECIPE}.cfg")["paths"]
    lists = [plan.files[Path(paths[name]).name] for name in WORD_LISTS]
    names = [asset for kind in WRITTEN_NAME_CLASSES for asset in plan.names[kind]]
    for asset in [*plan.corpora, *plan.tags, *plan.treebanks, *plan.untagged, *lists, *names]:
        asset.fetch(local)
    corpus = network_corpus(plan)
    train_network(corpus)
    for name, score in held_out_scores(corpus.held_out).items():
        print(f"held-out F of {name}: {100 * score:.1f}")


@app.command()
def teach(local: str = "") -> None:
    from spacy_uwd.training.teacher.corpus import RECIPE
    from spacy_uwd.training.teacher.teaching import label_texts

    plan = read_recipe(RECIPE)
    for asset, _ in plan.teacher_texts:
        asset.fetch(local)
    label_texts(plan)


def main(arguments: list[str]) -> None:
    """Run a step.

    Quotation marks around arguments are removed, since spaCy keeps them on Windows.
    """
    app([re.sub(r'^"(.*)"$', r"\1", argument) for argument in arguments])


def _parts(
    recipe: str, corpus: str, layout: str, encoding: str, taught: list[Annotated]
) -> tuple[list[Sample], list[Sample]]:
    """Return the training samples and the held-out samples."""
    plan = read_recipe(recipe)
    if corpus or not plan.tags:
        samples = read_samples(corpus or plan.corpus.text_path, layout, encoding or None)
        return hold_out(samples, min(plan.held_out, _MAX_HELD_OUT) if plan.tags else plan.held_out)
    train, held_out = segmented_sentences(plan, word_lists_of(recipe))
    return _samples(train + taught), _samples(held_out)


def _samples(sentences: list[Annotated]) -> list[Sample]:
    return list(make_samples(sentence.words for sentence in sentences))


def _assets(recipe: str, corpus: str) -> list[Asset]:
    """Return the assets that a recipe needs. Its corpus is left out if the user brings one."""
    plan = read_recipe(recipe)
    paths = spacy.util.load_config(f"configs/{recipe}.cfg")["paths"].values()
    lists = [asset for asset in plan.files.values() if asset.path.as_posix() in paths]
    corpora = [] if corpus else [*plan.corpora, *plan.tags, *plan.treebanks, *plan.untagged]
    return [asset for asset in (*corpora, plan.helper, *lists) if asset]


def _meta(name: str, assets: list[Asset], own_files: list[str], use: str) -> dict[str, Any]:
    sources = [{"name": a.name, "author": a.author, "license": a.license} for a in assets]
    sources += [
        {"name": Path(file).name, "license": "Its owner's terms"} for file in own_files if file
    ]
    terms = "; ".join(dict.fromkeys(source["license"].split(";")[0] for source in sources))
    return {
        "name": f"uwd_{name}",
        "version": version("spacy_uwd"),
        "description": "Chinese segmentation, tagging and unknown word extraction by spacy_uwd",
        "license": f"{use}{'. ' if use else ''}The terms of its sources: {terms}",
        "sources": sources,
        # The models do not depend on spaCy's version, so a newer spaCy need not warn about them.
        "spacy_version": ">=3.8.7,<4",
    }


def _save(nlp: Language, folder: Path) -> None:
    """Save the pipeline. The old one is replaced only after the new one is fully written."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
        nlp.to_disk(Path(scratch, "new"))
        if folder.exists():
            folder.rename(Path(scratch, "old"))
        Path(scratch, "new").rename(folder)
