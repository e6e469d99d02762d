package analysis

import (
	"maps"
	"slices"
	"sort"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
	"gonum.org/v1/gonum/stat"

	"example.com/nliflab/nlif"
)

// Intervals returns the interspike intervals of the neurons in Record.Raster, in
// the columns time (of the later spike), neuron and interval. None spans a
// switch of the multi-scale solver, which draws its neurons anew each time.
func Intervals(result *nlif.Result) dataframe.DataFrame {
	switches, err := numbers(result.Switches(), "time")
	if err != nil {
		return table{Err: err}
	}
	return byPopulation(result.Raster(), func(raster table) table {
		var times, intervals []float64
		var neurons []int
		spikers, latest := raster.Col("neuron").Float(), map[float64]float64{}
		for i, now := range raster.Col("time").Float() {
			before, fired := latest[spikers[i]]
			if fired && sort.SearchFloat64s(switches, before) == sort.SearchFloat64s(switches, now) {
				times, neurons, intervals = append(times, now), append(neurons, int(spikers[i])), append(intervals, now-before)
			}
			latest[spikers[i]] = now
		}
		return dataframe.New(floatColumn("time", times), series.New(neurons, series.Int, "neuron"), floatColumn("interval", intervals))
	})
}

// CV returns a row for each neuron that has two or more in a table of
// [Intervals]. Its columns are neuron, intervals (their number), mean_interval
// and cv, the standard deviation over the mean: 0 for a clock, 1 for a Poisson
// process. With few intervals to a neuron, cv comes out too low.
func CV(intervals dataframe.DataFrame) dataframe.DataFrame {
	answer := byPopulation(intervals, func(t table) table {
		spikers, err := numbers(t, "neuron")
		if err != nil {
			return table{Err: err}
		}
		lengths, err := numbers(t, "interval")
		if err != nil {
			return table{Err: err}
		}
		byNeuron := map[int][]float64{}
		for i, neuron := range spikers {
			byNeuron[int(neuron)] = append(byNeuron[int(neuron)], lengths[i])
		}
		var neurons, counts []int
		var means, cvs []float64
		for _, neuron := range slices.Sorted(maps.Keys(byNeuron)) {
			if own := byNeuron[neuron]; len(own) > 1 {
				mean, deviation := stat.MeanStdDev(own, nil)
				neurons, counts = append(neurons, neuron), append(counts, len(own))
				means, cvs = append(means, mean), append(cvs, deviation/mean)
			}
		}
		return dataframe.New(series.New(neurons, series.Int, "neuron"), series.New(counts, series.Int, "intervals"),
			floatColumn("mean_interval", means), floatColumn("cv", cvs))
	})
	if answer.Err == nil && answer.Nrow() == 0 {
		return failf("no neuron has the two intervals that a CV needs: run the %q solver for longer", nlif.Micro)
	}
	return answer
}
