# The checks that CI runs before the tests. They use the tools in .venv, at their locked versions.
repos:
  - repo: local
    hooks:
      - &check
        id: ruff-check
        name: ruff check
        entry: .venv/bin/ruff check .
        language: system
        pass_filenames: false
        files: \.py$|^pyproject\.toml$
      - { <<: *check, id: ruff-format, name: ruff format, entry: .venv/bin/ruff format --check . }
      - { <<: *check, id: mypy, name: mypy, entry: .venv/bin/mypy }
      - { <<: *check, id: imports, name: import layers, entry: .venv/bin/lint-imports }
      - <<: *check
        id: snakefmt
        name: snakefmt
        entry: .venv/bin/snakefmt --check Snakefile workflow
        files: ^Snakefile$|\.smk$
      - <<: *check
        id: snakemake-lint
        name: snakemake --lint, in each vintage
        entry: >-
          sh -ec 'for vintage in pinned latest bundled; do
          .venv/bin/snakemake --lint --config vintage=$vintage offline=true; done'
        files: ^(Snakefile$|workflow/|config/|src/)
