#!/usr/bin/env bash
# One campaign on many nodes:  sbatch mpi.sbatch campaign.toml results.h5
# If the time runs out, the run stops cleanly; submit it again, with any number of nodes, to carry on.
#SBATCH --job-name=eccentra
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=8
#SBATCH --time=4:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

# Not every mpirun passes SIGUSR1 on to its ranks, so the run is asked through its folder.
trap 'eccentra stop "$2"' USR1

# Each rank takes as many threads as a task has CPUs.
mpirun -n "${SLURM_NTASKS:-$SLURM_JOB_NUM_NODES}" --bind-to none eccentra run "$1" -o "$2" &
job=$!
while kill -0 $job 2>/dev/null; do wait $job; done # a signal cuts a wait short
wait $job
