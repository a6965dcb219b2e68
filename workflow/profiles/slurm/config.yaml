# The same workflow on a Slurm cluster: ./run --profile workflow/profiles/slurm
# Add your site's account and partition with --default-resources; see docs/commands.md.
executor: slurm
jobs: 100
latency-wait: 60 # seconds for a file to show on a shared disk
slurm-status-command: squeue
slurm-no-account: true

default-resources:
  mem_mb: 1500
  runtime: 10 # minutes

set-resources:
  posterior_modes: { mem_mb: 1500, runtime: 30 }
  posterior_chain: { mem_mb: 1000, runtime: 60 }
