// Package sweep runs a spec over a grid of settings and an ensemble of seeds,
// on all cores or on a Slurm cluster, with the same results.
//
// [Run] takes a [Plan] and returns a dataframe with a row per run; [Means]
// averages it over the repeats. A run's seed depends on the base seed, the
// run's settings and its repeat, and on nothing else. Finished runs are kept,
// so running a plan again resumes it, and a wider plan computes only what is new.
//
// With [OnSlurm], Run waits for a job array. [Submit], [Check] and [Cancel] do
// not wait. The cluster's nodes run a copy of the calling program, which this
// package takes over before main starts. The manual page is nlif/docs/clusters.md.
package sweep
