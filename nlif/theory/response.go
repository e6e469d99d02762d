package theory

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"
)

// linearised is a network near a steady state. A drive that varies as exp(λt) moves a rate N by
//
//	δN/N = [ (ψ′_F − ψ′_R) δμ/(√a (1 + λ)) + (ψ″_F − ψ″_R) δa/(a (2 + λ)) ] / (ψ_F − exp(−λτ) ψ_R)
//
// with ψ as in cylinder, taken at threshold and reset, and τ the refractory time.
// λ is an eigenvalue if the δN cause the very δμ and δa that cause them.
type linearised struct {
	units     []unit
	hasSilent bool // silent populations are left out; they relax at rate 1
}

// unit is a firing population, with voltages in units of its √a.
type unit struct {
	xReset, xFire, refractory float64
	links                     []link // by source
}

// link holds δμ/√a and δa/a per relative change in the source's rate.
type link struct{ mu, a, delay float64 }

// linearise fails for a population that fires without noise: nothing damps its harmonics.
func (n *network) linearise(rates []float64) (l linearised, ok bool) {
	var firing []int
	for i, cell := range n.neurons {
		switch d := n.drive(i, rates); {
		case cell.vFire-d.mu > silentGap*math.Sqrt(d.a) && rates[i] < 1e-50: // not a noise-free rate whose μ rounds to below threshold
			l.hasSilent = true
		case math.Sqrt(d.a) <= 1e-9*math.Abs(d.mu-cell.vReset):
			return l, false
		default:
			firing = append(firing, i)
		}
	}
	for _, i := range firing {
		cell, d := n.neurons[i], n.drive(i, rates)
		sigma := math.Sqrt(d.a)
		u := unit{xReset: (cell.vReset - d.mu) / sigma, xFire: (cell.vFire - d.mu) / sigma, refractory: cell.refractory}
		for _, j := range firing {
			to := link{mu: n.B[i][j] * rates[j] / sigma, a: n.RateNoise[i][j] * rates[j] / d.a}
			if to != (link{}) {
				to.delay = n.Delay[i][j]
			}
			u.links = append(u.links, to)
		}
		l.units = append(l.units, u)
	}
	return l, true
}

// sample is the characteristic function at one λ. Its zeros are the eigenvalues; its poles are real and negative.
type sample struct {
	lambda, log complex128 // the function is exp(log)
	poles       int        // for real λ, the poles to its right
	gain        float64    // no eigenvalue lies where this is below 1
	lag         float64    // how fast the terms turn as Im λ grows
}

func (l linearised) at(lambda complex128) sample {
	// The formula is 0/0 at 0, −1 and −2.
	if nearest := math.Round(real(lambda)); nearest <= 0 && cmplx.Abs(lambda-complex(nearest, 0)) < 1e-9 {
		lambda = complex(nearest+1e-9, imag(lambda))
	}
	s, matrix, longest := sample{lambda: lambda}, make([][]complex128, len(l.units)), 0.0
	for i, u := range l.units {
		c := solveCylinder(lambda, u.xReset, u.xFire)
		again := c.ratio * cmplx.Exp(times(-u.refractory, lambda))
		curveFire, curveReset := times(u.xFire, c.fire)+lambda, times(u.xReset, c.reset)+lambda
		row, gain, lag := make([]complex128, len(l.units)), cmplx.Abs(again), 0.0
		for j, to := range u.links {
			byMu, byA := complex(to.mu, 0)/(1+lambda), complex(to.a, 0)/(2+lambda)
			late := cmplx.Exp(times(-to.delay, lambda))
			atFire, atReset := late*(byMu*c.fire+byA*curveFire), late*c.ratio*(byMu*c.reset+byA*curveReset)
			row[j] = (atReset - atFire) / lambda
			gain, lag = gain+cmplx.Abs(atFire)+cmplx.Abs(atReset), max(lag, to.delay)
		}
		row[i] += (1 - again) / lambda // every row vanishes at 0, because mass is conserved
		if max(cmplx.Abs(again), cmplx.Abs(c.ratio)) > 1e-3 {
			lag += u.refractory + u.transit(cmplx.Abs(lambda)+1)
		}
		matrix[i], s.poles, s.gain = row, s.poles+c.nodes, max(s.gain, gain)
		s.lag, longest = s.lag+lag, max(longest, lag)
	}
	s.lag = min(s.lag, 4*longest) // the turning of many rows mostly cancels
	s.log = logDeterminant(matrix)
	return s
}

// transit estimates −d ln(ψ_R/ψ_F)/dλ, the lag from reset to threshold.
func (u unit) transit(lambda float64) float64 {
	scale := 2 * math.Sqrt(lambda)
	return math.Asinh(u.xFire/scale) - math.Asinh(u.xReset/scale)
}

// logDeterminant destroys its matrix. Gonum has no complex LU decomposition.
func logDeterminant(m [][]complex128) (log complex128) {
	for k := range m {
		pivot := k
		for i := k + 1; i < len(m); i++ {
			if cmplx.Abs(m[i][k]) > cmplx.Abs(m[pivot][k]) {
				pivot = i
			}
		}
		if pivot != k {
			m[k], m[pivot] = m[pivot], m[k]
			log += complex(0, math.Pi)
		}
		log += cmplx.Log(m[k][k])
		for _, row := range m[k+1:] {
			factor := row[k] / m[k][k]
			for j := k + 1; j < len(m); j++ {
				row[j] -= factor * m[k][j]
			}
		}
	}
	return log
}

// echoGrowth is the growth rate that eigenvalues approach at infinite frequency,
// or −Inf if they approach none. A rate follows its noise at once, so delayed
// rate noise sends a disturbance round and round, a little weaker each time.
func (l linearised) echoGrowth() float64 {
	echoes := func(growth float64) bool { // whether the loop's spectral radius reaches 1
		loop := mat.NewDense(len(l.units), len(l.units), nil)
		for i, u := range l.units {
			for j, to := range u.links {
				loop.Set(i, j, to.a*math.Exp(min(-growth*to.delay, 100)))
			}
		}
		var eigen mat.Eigen
		if !eigen.Factorize(loop, mat.EigenNone) {
			return true
		}
		for _, value := range eigen.Values(nil) {
			if cmplx.Abs(value) >= 1 {
				return true
			}
		}
		return false
	}
	switch {
	case echoes(0):
		return 0
	case !echoes(fastestDecay):
		return math.Inf(-1)
	}
	return bisect(fastestDecay, 0, echoes)
}
