#!/usr/bin/env bash
# Joins finished shards, or names those that are missing:  sbatch merge.sbatch results.h5
#SBATCH --job-name=eccentra-merge
#SBATCH --time=1:00:00

exec eccentra merge "$1"
