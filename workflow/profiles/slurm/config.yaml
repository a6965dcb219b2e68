# The same workflow on a Slurm cluster: ./run --profile workflow/profiles/slurm
# SBATCH_ACCOUNT and SBATCH_PARTITION name your site's account and partition; see docs/commands.md.
__use_yte__: true
__definitions__:
  - from os import environ

executor: slurm
jobs: 100
latency-wait: 60 # seconds for a file to show on a shared disk
slurm-status-command: squeue

default-resources:
  mem_mb: 1500
  runtime: 10 # minutes
  ?if environ.get("SBATCH_ACCOUNT"):
    slurm_account: ?environ["SBATCH_ACCOUNT"]
  ?if environ.get("SBATCH_PARTITION"):
    slurm_partition: ?environ["SBATCH_PARTITION"]

set-resources:
  posterior_modes: { mem_mb: 1500, runtime: 30 }
  posterior_chain: { mem_mb: 1000, runtime: 60 }
  posterior: { mem_mb: 1500, runtime: 120 } # seconds, unless it must run the chains again
  accounting_bootstrap: { mem_mb: 1000, runtime: 30 }
  fetch: { mem_mb: 500, runtime: 30 }
  statistics: { mem_mb: 500, runtime: 5 }

# Jobs of a second or two would wait longer in the queue than they run, so they go together.
groups:
  fetch: sources
  parse_nipa: parsing
  parse_hours: parsing
  parse_use_tables: parsing
  statistics: summaries
  scorecard: summaries
  macros: summaries
group-components:
  sources: 8
  parsing: 4

cores: 4 # the most that one group asks of a node
