package particles

const neuronsPerThread = 1 << 40

type crew struct {
	tasks int
	work  func(thread, task int)
}

func newCrew(_, tasks int, work func(thread, task int)) *crew { return &crew{tasks, work} }

func (c *crew) run() {
	for task := range c.tasks {
		c.work(0, task)
	}
}
