#!/usr/bin/env bash
# One campaign on a GPU node:  sbatch gpu.sbatch campaign.toml results.h5 [BACKEND]
# It uses every GPU that the job is given. Naming the back end makes a missing driver an error, not a slow run.
#SBATCH --job-name=eccentra
#SBATCH --gres=gpu:1
#SBATCH --cpus-per-task=8
#SBATCH --time=1:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

eccentra devices
exec eccentra run "$1" -o "$2" --backend "${3:-cuda}"
