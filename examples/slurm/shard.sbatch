#!/usr/bin/env bash
# One shard of a campaign, for a job array:  sbatch --array=1-N shard.sbatch campaign.toml results.h5 N
# N is an argument because it must stay the same when only some shards are submitted again.
#SBATCH --job-name=eccentra
#SBATCH --cpus-per-task=8
#SBATCH --time=1:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

exec eccentra run "$1" -o "$2" --shard "$SLURM_ARRAY_TASK_ID/$3"
