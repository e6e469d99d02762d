package paper

import (
	"math"
	"slices"

	"github.com/go-gota/gota/dataframe"
)

const (
	printedScheme = "multi-scale, printed"
	defaultScheme = "multi-scale"
	// The cases of the table "schemes", in its order.
	pulseCases = "(0.5, 24), (1, 16), (1, 16) with a sixteenth of the neurons, (0.8, 10), (0.8, 20)"
)

var unbounded = math.Inf(1)

var claims = []claim{
	{
		"2.2", "The parts pₖ of the density are the neurons that have fired k times.", "derived formally",
		"mass of pₖ less the particles' share, in standard errors; within 4",
		[]string{"spike-split"},
		func(df dataframe.DataFrame) finding {
			return within(-4, 4, "%.1f", each(df, func(r row) float64 {
				return (r.number("density_share") - r.number("particle_share")) / r.number("particle_share_se")
			}))
		},
	},
	{
		"2.3", "The mean field fails where the MFE proportion does not vanish as L grows.", "argued, not measured",
		"that proportion in the largest network, for each b; over 0.1 exactly where the density blows up",
		[]string{"mfe-proportion"},
		func(df dataframe.DataFrame) finding {
			f := finding{format: "%.3f"}
			for _, rows := range groupsOf(df, []string{"b"}) {
				r := greatest(rows, column("size"))
				f.values = append(f.values, r.number("largest_mfe"))
				if blewUp := math.IsNaN(r.number("mean_field_share")); blewUp == (r.number("largest_mfe") > 0.1) {
					f.passed++
				}
			}
			return f
		},
	},
	{
		"3.3", "A high rate marks where the density solver fails.", "above about 15",
		"its error in spikes, in the cases whose rate passes 15; over 10 %, or a blow-up",
		[]string{"schemes"},
		func(df dataframe.DataFrame) finding {
			var misses []float64
			for _, r := range rowsOf(where(df, "scheme", "density")) {
				if r.number("blow_up_time") > 0 {
					misses = append(misses, unbounded)
				} else if r.number("peak_rate") > thresholdRate {
					misses = append(misses, 100*math.Abs(r.number("spike_error")))
				}
			}
			return within(10, unbounded, "%.1f%%", misses)
		},
	},
	{
		"3.3", "The buffer keeps the thresholds from causing needless switches.", "k_back = 10",
		"switches of the printed rule, with either flux, over those of the default scheme, where both switch; at most 2",
		[]string{"schemes"},
		func(df dataframe.DataFrame) finding {
			ratios := slices.Concat(
				paired(df, "scheme", printedScheme, defaultScheme, ratioOf("switches")),
				paired(df, "scheme", "printed rule only", defaultScheme, ratioOf("switches")))
			return within(0, 2, "%.1f", keep(ratios, func(x float64) bool { return x > 0 }))
		},
	},
	{
		"4", "E₁ falls as 1/√L.", "slope −1/2", "fitted slope for each moment; within 0.1",
		[]string{"sampling-error"},
		func(df dataframe.DataFrame) finding {
			return within(-0.6, -0.4, "%.2f", slopesOf(where(df, "term", "E1"), "size", "error", "observable"))
		},
	},
	{
		"4", "E₃ falls as 1/√L.", "slope −1/2", "fitted slope for each moment; within 0.1",
		[]string{"sampling-error"},
		func(df dataframe.DataFrame) finding {
			return within(-0.6, -0.4, "%.2f", slopesOf(where(df, "term", "E3"), "size", "error", "observable"))
		},
	},
	{
		"4", "E₂ falls as Δv².", "slope 2", "fitted slope for each moment, printed scheme then default; within 0.15",
		[]string{"grid-error"},
		func(df dataframe.DataFrame) finding {
			return within(1.85, 2.15, "%.2f", slopesOf(df, "dv", "error", "scheme", "observable"))
		},
	},
	{
		"4", "In a calm network Δv = L^(−1/4) is fine enough.", "Δv = O(L^(−1/4))",
		"total error at the spacing nearest to it over that at the finest; at most 1.5",
		[]string{"total-error"},
		func(df dataframe.DataFrame) finding {
			return within(0, 1.5, "%.2f", eachGroup(df, []string{"observable", "size"}, func(rows []row) float64 {
				nearest := least(rows, func(r row) float64 { return math.Abs(math.Log(r.number("scaled_dv"))) })
				return nearest.number("error") / least(rows, column("dv")).number("error")
			}))
		},
	},
	{
		"4", "A particle step costs O(L).", "slope 1", "fitted slope; within 0.15",
		[]string{"step-seconds"},
		func(df dataframe.DataFrame) finding {
			return within(0.85, 1.15, "%.2f", slopesOf(where(df, "scheme", "particles"), "size", "seconds"))
		},
	},
	{
		"4", "An explicit density step costs O(L^(1/4)).", "slope 1/4", "fitted slope; within 0.1",
		[]string{"step-seconds"},
		func(df dataframe.DataFrame) finding {
			return within(0.15, 0.35, "%.2f", slopesOf(where(df, "scheme", "explicit"), "size", "seconds"))
		},
	},
	{
		"4", "A semi-implicit density step costs no more than O(L^(3/4)).", "slope 3/4 at most", "fitted slope; at most 0.75",
		[]string{"step-seconds"},
		func(df dataframe.DataFrame) finding {
			return within(0, 0.75, "%.2f", slopesOf(where(df, "scheme", "semi-implicit"), "size", "seconds"))
		},
	},
	{
		"5.1", "In a calm network the density solver agrees with particles.", "Figures 1 and 2",
		"difference in final mean and variance, times √L; within 4",
		[]string{"figure1-excitatory", "figure2-inhibitory"},
		func(df dataframe.DataFrame) finding {
			scaled := func(key string) []float64 {
				return paired(df, "solver", "macro", "micro", func(a, b row) float64 {
					return (a.number(key) - b.number(key)) * math.Sqrt(a.number("size"))
				})
			}
			return within(-4, 4, "%.1f", slices.Concat(scaled("mean"), scaled("variance")))
		},
	},
	{
		"5.1", "The biases between Tests 1 to 4 are those of Table 1.", "1.53e-3 to 6.63e-2",
		"our entry over the printed one; within a factor of 2.5",
		[]string{"table1-biases"},
		func(df dataframe.DataFrame) finding { return within(1/2.5, 2.5, "%.2f", each(df, column("ratio"))) },
	},
	{
		"5.1", "The biases fall as the network grows.", "Table 1",
		"fitted slope against L for each moment and test; below −0.25",
		[]string{"table1-biases"},
		func(df dataframe.DataFrame) finding {
			return within(-unbounded, -0.25, "%.2f", slopesOf(df, "size", "bias", "observable", "test"))
		},
	},
	{
		"5.1", "In a calm network the reset rule does not matter.", "stated, not shown",
		"difference in spikes, mean and variance, in standard errors; within 4",
		[]string{"reset-rules-calm"},
		func(df dataframe.DataFrame) finding {
			var gaps []float64
			for _, key := range []string{"spikes_per_neuron", "mean", "variance"} {
				gaps = append(gaps, paired(df, "reset", "carry", "refractory", func(a, b row) float64 {
					return (a.number(key) - b.number(key)) / math.Hypot(a.number(key+"_se"), b.number(key+"_se"))
				})...)
			}
			return within(-4, 4, "%.1f", gaps)
		},
	},
	{
		"5.2.1", "Both reset rules reach the rate 15 at the same amplitude.", "Figure 3, left",
		"amplitude with carry over that with refractory, for each b; within 3 %",
		[]string{"figure3-threshold"},
		func(df dataframe.DataFrame) finding {
			return within(0.97, 1.03, "%.3f", paired(df, "curve", "carry", "refractory", ratioOf("amplitude")))
		},
	},
	{
		"5.2.1", "Far above that amplitude the reset rules differ greatly.", "Figure 3, right",
		"spikes with carry over those with refractory at (1.2, 20); over 2",
		[]string{"figure3-reset-rules"},
		func(df dataframe.DataFrame) finding {
			return within(2, unbounded, "%.0f", paired(df, "reset", "carry", "refractory", ratioOf("spikes_per_neuron")))
		},
	},
	{
		"5.2", "The multi-scale solver, as printed, gives the particles' final density.", "Figures 4 and 5",
		"the larger difference in mean and variance, for " + pulseCases + "; at most 0.05",
		[]string{"schemes"},
		func(df dataframe.DataFrame) finding {
			return within(0, 0.05, "%.3f", paired(df, "scheme", printedScheme, "particles", func(a, b row) float64 {
				return max(math.Abs(a.number("mean")-b.number("mean")), math.Abs(a.number("variance")-b.number("variance")))
			}))
		},
	},
	{
		"5.2", "The multi-scale solver, as printed, gives the particles' firing.", "Figures 4 and 5",
		"error in spikes for " + pulseCases + "; within 5 % and two standard errors",
		[]string{"schemes"},
		func(df dataframe.DataFrame) finding { return spikeErrors(df, printedScheme) },
	},
	{
		"5.2", "With the Bernoulli flux and the guarded rule, the multi-scale solver gives the particles' firing.", "not in the paper",
		"error in spikes for " + pulseCases + "; within 5 % and two standard errors",
		[]string{"schemes"},
		func(df dataframe.DataFrame) finding { return spikeErrors(df, defaultScheme) },
	},
	{
		"5.2.2", "The multi-scale solver, as printed, captures the synchronous burst of (1, 16).", "Figure 4, Table 2",
		"its largest MFE over the particles', in the full network and with a sixteenth of the neurons; at least 0.5",
		[]string{"schemes"},
		func(df dataframe.DataFrame) finding {
			return within(0.5, unbounded, "%.2f", paired(where(df, "amplitude", 16.0), "scheme", printedScheme, "particles", ratioOf("largest_mfe")))
		},
	},
	{
		"5.2.2", "Particles are needed only around the pulse.", "Figure 4",
		"their share of the steps for (1, 16) and (0.5, 24); at most 25 %",
		[]string{"figure4-single-pulse"},
		func(df dataframe.DataFrame) finding { return within(0, 25, "%.0f%%", particlePercent(df)) },
	},
	{
		"5.2.3", "(0.8, 10) never passes the threshold N_on.", "Figure 5", "the particles' share of the steps; none",
		[]string{"figure5-periodic-pulses"},
		func(df dataframe.DataFrame) finding {
			return within(0, 0, "%.0f%%", particlePercent(where(df, "amplitude", 10.0)))
		},
	},
	{
		"5.2.3", "(0.8, 20) passes the threshold N_on.", "Figure 5", "the particles' share of the steps; at least 1 %",
		[]string{"figure5-periodic-pulses"},
		func(df dataframe.DataFrame) finding {
			return within(1, 100, "%.0f%%", particlePercent(where(df, "amplitude", 20.0)))
		},
	},
	{
		"5.2", "The multi-scale solver is faster than particles.", "1.8 to 23 times",
		"speed-up for each entry of Tables 2 and 3; above 1",
		[]string{"table2-seconds", "table3-seconds"},
		func(df dataframe.DataFrame) finding {
			return within(1, unbounded, "%.1f", each(df, column("speed_up")))
		},
	},
	{
		"5.2", "The multi-scale solver's advantage grows with the size.", "1.9 to 10 times, from 10⁴ to 25⁴",
		"speed-up in the largest network over that in the smallest; above 1",
		[]string{"table2-seconds", "table3-seconds"},
		func(df dataframe.DataFrame) finding {
			return within(1, unbounded, "%.1f", eachGroup(df, []string{"b", "amplitude"}, func(rows []row) float64 {
				return greatest(rows, column("size")).number("speed_up") / least(rows, column("size")).number("speed_up")
			}))
		},
	},
}

// spikeErrors allows 5 %, because particles on a time grid fire up to that much
// less than the mean field, and two standard errors, because (1, 16) is noisy.
func spikeErrors(df dataframe.DataFrame, scheme string) finding {
	f := finding{format: "%.1f%%"}
	for _, r := range rowsOf(where(df, "scheme", scheme)) {
		f.values = append(f.values, 100*r.number("spike_error"))
		if math.Abs(r.number("spike_error")) <= 0.05+2*r.number("spike_error_se") {
			f.passed++
		}
	}
	return f
}

func particlePercent(df dataframe.DataFrame) []float64 {
	return each(where(df, "solver", "multiscale"), func(r row) float64 { return 100 * r.number("micro_share") })
}
