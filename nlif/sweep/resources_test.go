package sweep

import (
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"
)

func TestBatchesHoldEveryRunOnceAndFitTheLimit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		seconds := rapid.SliceOfN(rapid.Float64Range(1e-3, 500), 1, 300).Draw(t, "seconds")
		minutes, wanted := rapid.IntRange(0, 20).Draw(t, "minutes"), rapid.IntRange(1, 50).Draw(t, "wanted")
		jobs := make([]job, len(seconds))
		for i := range jobs {
			jobs[i].Row = i
		}
		tasks := Slurm{Time: strconv.Itoa(minutes)}.batch(jobs, func(j job) float64 { return seconds[j.Row] }, wanted)
		if !slices.Equal(slices.Concat(tasks...), jobs) || minutes == 0 && len(tasks) > wanted {
			t.Fatalf("got %d tasks: %v", len(tasks), tasks)
		}
		for i, task := range tasks {
			var load float64
			for _, j := range task {
				load += seconds[j.Row]
			}
			tooLong := minutes > 0 && len(task) > 1 && load > float64(minutes)*30
			tooShort := minutes == 0 && i < len(tasks)-1 && load < shortestTask
			if tooLong || tooShort {
				t.Fatalf("task %d takes %v s", i, load)
			}
		}
	})
}
