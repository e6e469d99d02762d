package sweep

import (
	"context"
	"fmt"
	"slices"
	"time"
)

const (
	// Polls slow down, since sites ask users to go easy on squeue.
	firstPoll, slowestPoll = 500 * time.Millisecond, 30 * time.Second
	// fruitlessRounds is how many submissions in a row may bring no result and no checkpoint.
	fruitlessRounds = deathsToFail
	// failedPolls is how many times in a row squeue may fail, as while the controller restarts.
	failedPolls = 10
)

// hopelessReasons are those for which a task waits for ever.
var hopelessReasons = []string{
	"PartitionTimeLimit", "PartitionConfig", "BadConstraints", "DependencyNeverSatisfied",
	"QOSMaxWallDurationPerJobLimit", "AssocMaxWallDurationPerJobLimit",
}

// await submits the missing runs, again if tasks are lost, until all are finished.
func (c *campaign) await(ctx context.Context, resources Slurm, report func(done, total int)) error {
	if _, err := c.submit(ctx, resources); err != nil {
		return err
	}
	rounds, advances := 1, c.advances
	for pause := firstPoll; ; pause = min(pause+pause/8, slowestPoll) {
		if err := c.failKillers(); err != nil {
			return err
		}
		running, queued, missing := c.unfinished()
		left := c.table.countRows(slices.Concat(running, queued, missing)...)
		if left == 0 {
			return nil
		}
		report(len(c.table.rows)-left, len(c.table.rows))
		if c.advances > advances {
			rounds, advances = 0, c.advances
		}
		var err error
		switch {
		case len(queued) > 0: // lost runs would only wait behind these
			err = c.checkHope()
		case len(missing) > 0 && rounds < fruitlessRounds:
			rounds++
			_, err = c.submit(ctx, resources)
		case len(running) == 0:
			err = fmt.Errorf("%d submissions in a row ended with no progress: see the logs in %s; if there are none, the nodes do not share that folder",
				rounds, c.folder.arrayPath(c.arrays[len(c.arrays)-1].Number))
		}
		if err == nil {
			err = c.poll(ctx, pause)
		}
		if err != nil {
			return err
		}
	}
}

func (c *campaign) checkHope() error {
	for _, task := range c.tasks {
		if !task.Ended() && slices.Contains(hopelessReasons, task.Reason) {
			return fmt.Errorf("job %s cannot start (%s): cancel the sweep, and submit it with a time and memory that the partition allows", task.JobID, task.Reason)
		}
	}
	return nil
}

func (c *campaign) poll(ctx context.Context, pause time.Duration) (err error) {
	for range failedPolls {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pause):
		}
		if err = c.refresh(ctx); err == nil {
			return nil
		}
		pause = min(2*pause, slowestPoll)
	}
	return err
}
