title: Train a spacy_uwd pipeline
description: >-
  `spacy project run train` builds training/pku. Set a variable after the project's folder, as in
  `spacy project run train . --vars.pipeline ckip`. docs/training.md has the details.

vars:
  # The recipe: pku, ckip, open, paper or ud. It names a file in configs/.
  pipeline: pku
  # The results go to corpus/, training/ and metrics/ under this name.
  name: ${vars.pipeline}
  # Your own segmented corpus, a file or a folder, in place of the recipe's.
  corpus: ""
  format: auto
  encoding: ""
  # Your own word list. All of its words join the lexicon.
  lexicon: ""
  # A folder that holds files which would otherwise be downloaded.
  local: ""
  step: python scripts/workflow.py

workflows:
  train: [fetch, convert, assemble, evaluate]

# No step is skipped: its result also depends on the installed code and on users' files.
# Quote each whole argument that holds a variable: on Windows, a quotation mark inside one is no quote.
commands:
  - name: fetch
    help: Download the recipe's data and check its checksums.
    script:
      - ${vars.step} fetch "${vars.pipeline}" "--corpus=${vars.corpus}" "--local=${vars.local}"
    deps: [assets/sources.yml, "configs/${vars.pipeline}.cfg"]
    no_skip: true

  - name: convert
    help: Convert the corpus to Docs, and hold out a part.
    script:
      - ${vars.step} convert "${vars.pipeline}" "${vars.name}" "--corpus=${vars.corpus}" "--layout=${vars.format}" "--encoding=${vars.encoding}"
    outputs: ["corpus/${vars.name}/train.spacy", "corpus/${vars.name}/dev.spacy"]
    no_skip: true

  - name: assemble
    help: Train every stage.
    script:
      - ${vars.step} assemble "${vars.pipeline}" "${vars.name}" "--corpus=${vars.corpus}" "--lexicon=${vars.lexicon}"
    deps: ["corpus/${vars.name}/train.spacy", "configs/${vars.pipeline}.cfg"]
    outputs: ["training/${vars.name}"]
    no_skip: true

  - name: evaluate
    help: Score the held-out part, and draw precision-recall and calibration.
    script:
      - ${vars.step} evaluate "${vars.name}"
    deps: ["training/${vars.name}", "corpus/${vars.name}/dev.spacy"]
    outputs: ["metrics/${vars.name}.json", "metrics/${vars.name}.png"]
    no_skip: true

  - name: package
    help: Build an installable wheel of the trained pipeline.
    script:
      - ${vars.step} package "${vars.name}"
    deps: ["training/${vars.name}"]
    outputs_no_cache: [packages]
    no_skip: true

  - name: reproduce
    help: Train the paper config, and repeat the papers' experiments.
    script:
      - ${vars.step} fetch paper "--corpus=${vars.corpus}" "--local=${vars.local}"
      - ${vars.step} convert paper paper "--corpus=${vars.corpus}" "--layout=${vars.format}" "--encoding=${vars.encoding}"
      - ${vars.step} assemble paper paper "--corpus=${vars.corpus}"
      - ${vars.step} reproduce paper
    deps: [configs/paper.cfg]
    outputs: [metrics/reproduce.json, metrics/reproduce.md, metrics/reproduce.png]
    no_skip: true

  - name: fit_agents
    help: For maintainers. Train on two thirds of the corpus, and fit discovery's agents to the rest.
    script:
      - ${vars.step} fetch "${vars.pipeline}" "--corpus=${vars.corpus}" "--local=${vars.local}"
      - ${vars.step} fit_agents "${vars.pipeline}" "--corpus=${vars.corpus}" "--layout=${vars.format}" "--encoding=${vars.encoding}"
    deps: ["configs/${vars.pipeline}.cfg"]
    outputs: [spacy_uwd/data/agents.json]
    no_skip: true

  - name: proofreader
    help: Build the model of uwd_proofreader from open data, and score it by cross-validation.
    script:
      - ${vars.step} proofreader "--local=${vars.local}"
    deps: [assets/sources.yml]
    outputs: [spacy_uwd/data/proofreader.bin, metrics/proofreader.json]
    no_skip: true

  - name: traditional_forms
    help: Build the proofreader's table of Traditional spellings. It needs no training.
    script:
      - ${vars.step} traditional_forms "--local=${vars.local}"
    deps: [assets/sources.yml]
    outputs: [spacy_uwd/data/traditional_forms.bin]
    no_skip: true

  - name: network
    help: For maintainers. Train the network of the accurate mode. It needs the teacher extra.
    script:
      - ${vars.step} network "--local=${vars.local}"
    deps: [assets/sources.yml, labels/words.txt, labels/tags.txt, labels/written.txt]
    outputs: [spacy_uwd/data/adapters.bin]
    no_skip: true

  - name: teach
    help: For maintainers. Let the accurate mode label open text. It needs the accurate extra.
    script:
      - ${vars.step} teach "--local=${vars.local}"
    deps: [assets/sources.yml, spacy_uwd/data/adapters.bin]
    outputs: [labels/teacher]
    no_skip: true

  - name: bundle
    help: For maintainers. Copy a trained pku, ckip or open into the package, and its plots into the docs.
    script:
      - ${vars.step} bundle "${vars.name}"
    deps: ["training/${vars.name}", "metrics/${vars.name}.png"]
    no_skip: true
