package theory

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"

	"example.com/nliflab/nlif"
)

// For Re λ > 0, ψ(x) = ∫₀^∞ s^(λ−1) exp(sx − s²/2) ds, and its derivative is ψ for λ + 1.
func TestCylinderMatchesItsIntegral(t *testing.T) {
	psi := func(lambda complex128, x float64) complex128 {
		part := func(pick func(complex128) float64) float64 {
			return quad.Fixed(func(y float64) float64 {
				s := math.Exp(y)
				return pick(cmplx.Exp(lambda*complex(y, 0) + complex(s*x-s*s/2, 0)))
			}, -18, 3.5, 1500, nil, 0)
		}
		return complex(part(func(z complex128) float64 { return real(z) }), part(func(z complex128) float64 { return imag(z) }))
	}
	d := newDice(7)
	for range trials(100) {
		lambda, xReset := complex(d.logBetween(3, 120), d.between(0, 4)), d.between(-25, 4)
		xFire := xReset + d.logBetween(0.01, 8)
		c, atFire := solveCylinder(lambda, xReset, xFire), psi(lambda, xFire)
		what := fmt.Sprint(" at ", lambda, xReset, xFire)
		near(t, "the error in the ratio"+what, cmplx.Abs(c.ratio*atFire/psi(lambda, xReset)-1), 0, 1e-9)
		near(t, "the error in the slope"+what, cmplx.Abs(c.fire*atFire/psi(lambda+1, xFire)-1), 0, 1e-9)
	}
}

// The recurrence ψ″ = xψ′ + λψ ties λ to λ + 1, in the left half plane and across every change of method.
func TestCylinderObeysItsRecurrence(t *testing.T) {
	d := newDice(8)
	for range trials(4000) {
		lambda, xReset := complex(d.between(-80, 80), d.logBetween(0.1, 1e3)), 2-d.logBetween(0.1, 300)
		xFire := min(xReset+d.logBetween(0.01, 100), 6)
		c, next := solveCylinder(lambda, xReset, xFire), solveCylinder(lambda+1, xReset, xFire)
		what := fmt.Sprint("the mismatch at ", lambda, xReset, xFire)
		near(t, what, cmplx.Abs(c.fire*(next.fire-complex(xFire, 0))/lambda-1), 0, 1e-9)
		if cmplx.Abs(c.ratio) > 1e-200 {
			near(t, what, cmplx.Abs(c.ratio*c.reset/c.fire/next.ratio-1), 0, 1e-9)
		}
	}
}

func TestEigenvaluesInKnownLimits(t *testing.T) {
	for _, current := range []float64{-4, -6, -15, -100} { // far below threshold the voltage just relaxes
		s := only(t, nlif.Spec{Network: nlif.Network{B: 0.5}, Input: nlif.Constant(current)})
		near(t, fmt.Sprint("the growth at input ", current), s.Growth, -1, 1e-5)
		near(t, fmt.Sprint("the frequency at input ", current), s.Frequency, 0, 0)
	}
	// With little noise the neurons are clocks, whose phases spread by the variance of their period.
	const a = 1e-4
	s := only(t, nlif.Spec{Network: nlif.Network{A: new(a)}, Input: nlif.Constant(50)})
	variance := a * (1/(48.0*48) - 1/(49.0*49))
	near(t, "the frequency of clocks", s.Frequency/s.Rate, 1, 1e-6)
	near(t, "the growth of clocks", s.Growth/(-2*math.Pi*math.Pi*variance*s.Rate*s.Rate*s.Rate), 1, 1e-4)

	// Brunel's asynchronous state: the echo keeps the recurrent share of the noise on each round.
	s = only(t, brunel(5, 2))
	near(t, "the growth of echoes", s.Growth, math.Log(36.25*s.Rate/(2+36.25*s.Rate))/0.075, 1e-9)
	if !math.IsInf(s.Frequency, 1) {
		t.Errorf("the frequency of echoes is %g", s.Frequency)
	}
}

func TestVerdictAndEigenvalueAgree(t *testing.T) {
	d := newDice(9)
	for trial := range trials(72) {
		spec := d.single()
		if trial%12 == 11 {
			spec = d.several(2, 4)
		}
		for _, s := range steady(t, spec) {
			if !(s.Stability == Stable && s.Growth < 0 || s.Stability == Unstable && s.Growth > 0) {
				t.Errorf("trial %d, %+v: %+v", trial, s.network, s)
			}
		}
	}
}

// disturbance runs the density solver from a steady state with and without a
// small pulse, and returns the difference in the first population's rate.
func disturbance(t *testing.T, spec nlif.Spec, s State) []float64 {
	t.Helper()
	spec.Solver, spec.Populations = nlif.Macro, slices.Clone(spec.Populations)
	input := &spec.Input
	if len(spec.Populations) == 0 {
		spec.Initial = s.Initial(0)
	} else {
		input = &spec.Populations[0].Input
	}
	for i := range spec.Populations {
		spec.Populations[i].Initial = s.Initial(i)
	}
	rates := func() []float64 {
		r, err := nlif.Run(t.Context(), spec)
		if err != nil {
			t.Fatal(err)
		}
		return r.Rates(0).Col("rate").Float()[:int(math.Round(spec.TEnd/spec.Dt))]
	}
	calm := rates()
	near(t, "the rate soon after a stationary start", calm[len(calm)/20]/s.Rates[0], 1, 0.02)
	*input = nlif.Sum{*input, nlif.Pulse{Amplitude: 1e-4, Beta: 400, Times: []float64{0}}}
	return floats.SubTo(calm, rates(), calm)
}

// fitMode fits exp(λt) to the second half of a signal, by Prony's method.
func fitMode(x []float64, dt, frequency float64) complex128 {
	x = x[len(x)/2:]
	if frequency == 0 {
		return complex(math.Log(x[len(x)-1]/x[0])/(dt*float64(len(x)-1)), 0)
	}
	lag := int(0.2 / frequency / dt) // any lag under half a period serves
	first, second, third := x[:len(x)-2*lag], x[lag:len(x)-lag], x[2*lag:]
	ff, fs, ss := floats.Dot(first, first), floats.Dot(first, second), floats.Dot(second, second)
	ft, st := floats.Dot(first, third), floats.Dot(second, third)
	p, q := (st*ff-ft*fs)/(ss*ff-fs*fs), (ft*ss-st*fs)/(ss*ff-fs*fs) // third = p·second + q·first
	return cmplx.Log((complex(p, 0)+cmplx.Sqrt(complex(p*p+4*q, 0)))/2) / complex(dt*float64(lag), 0)
}

func TestEigenvaluesMatchPerturbedRuns(t *testing.T) {
	driven := func(n nlif.Network, current float64) nlif.Spec {
		return nlif.Spec{Network: n, Input: nlif.Constant(current)}
	}
	mixed := func(delay float64) nlif.Spec {
		return nlif.Spec{
			Populations: []nlif.Population{{Input: nlif.Constant(3)}, {A: new(0.5), RefractoryTime: 0.05, Input: nlif.Constant(1)}},
			Coupling: nlif.Coupling{
				B: [][]float64{{0.5, -3}, {3, -0.5}}, Delay: [][]float64{{0, delay}, {0.1, 0.05}}, RateNoise: [][]float64{{0.1, 0}, {0.05, 0}},
			},
		}
	}
	for i, c := range []struct {
		name  string
		spec  nlif.Spec
		state int
		tEnd  float64
		want  Stability
	}{
		{"lower state", coupled(1.5), 0, 6, Stable},
		{"upper state", coupled(2), 1, 2, Unstable},
		{"ringing", driven(nlif.Network{A: new(0.1), RefractoryTime: 0.2}, 3), 0, 4, Stable},
		{"delayed inhibition", driven(nlif.Network{B: -1.5, Delay: 0.5}, 4), 0, 6, Stable},
		{"strong delayed inhibition", driven(nlif.Network{B: -4, Delay: 0.5}, 4), 0, 6, Unstable},
		{"excitation and little noise", driven(nlif.Network{B: 0.5, A: new(0.02)}, 2.2), 0, 4, Unstable},
		{"rate noise", driven(nlif.Network{B: -4, A: new(0.5), RateNoise: 0.3, Delay: 0.3, RefractoryTime: 0.1}, 5), 0, 4, Unstable},
		{"two populations", mixed(0.15), 0, 6, Stable},
		{"two populations with a slow loop", mixed(0.5), 0, 10, Unstable},
	} {
		if testing.Short() && i > 0 {
			break
		}
		t.Run(c.name, func(t *testing.T) {
			s := steady(t, c.spec)[c.state]
			c.spec.TEnd, c.spec.Dt, c.spec.Macro.Dv = c.tEnd, 2e-4, 0.01
			got, want := fitMode(disturbance(t, c.spec, s), c.spec.Dt, s.Frequency), complex(s.Growth, 2*math.Pi*s.Frequency)
			t.Logf("theory %.4f, density solver %.4f", want, got)
			if s.Stability != c.want || (real(got) > 0) != (c.want == Unstable) || !(cmplx.Abs(got-want) < 0.02*cmplx.Abs(want)) {
				t.Errorf("theory says %s with λ = %.4f; the run has λ = %.4f and should be %s", s.Stability, want, got, c.want)
			}
		})
	}
}

func TestUnstableStateEndsInBlowUp(t *testing.T) {
	spec := coupled(1.5)
	spec.Initial = steady(t, spec)[1].Initial(0)
	spec.Solver, spec.TEnd, spec.Macro.Dv = nlif.Macro, 3, 0.02
	spec.Input = nlif.Pulse{Amplitude: 0.3, Beta: 100, Times: []float64{0}}
	var blowUp *nlif.BlowUpError
	if _, err := nlif.Run(t.Context(), spec); !errors.As(err, &blowUp) {
		t.Errorf("a push upwards gave %v, want a blow-up", err)
	}
}

func TestInitialHoldsStillWithRefractoryTimeAndDelay(t *testing.T) {
	spec := brunel(5, 2)
	s := only(t, spec)
	spec.Solver, spec.TEnd, spec.Initial = nlif.Macro, 0.5, s.Initial(0)
	spec.Macro = nlif.MacroSettings{Dv: 0.1, VMin: new(-20.0)}
	r, err := nlif.Run(t.Context(), spec)
	if err != nil {
		t.Fatal(err)
	}
	for _, rate := range r.Rates(0.025).Col("rate").Float() {
		near(t, "the rate", rate/s.Rate, 1, 0.005)
	}
}
