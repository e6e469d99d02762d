package theory

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"slices"
)

// census counts eigenvalues by the argument principle: the characteristic function
// turns once round a closed path for each zero inside, and once back for each pole.
type census struct {
	linearised
	here   sample
	turned float64
	step   float64 // the length of the last one
	budget int
	near   []approach

	count int
}

// approach is a point on the path, and about how far it is from a zero or pole.
type approach struct {
	lambda   complex128
	distance float64
}

// maxStrides limits the search to some hundreds of harmonics of the slowest loop.
const maxStrides = 4000

// countBeyond counts the eigenvalues with a real part above growth. It walks the upper
// half of a rectangle; the lower half is its mirror image. It fails on an eigenvalue's very edge.
func (l linearised) countBeyond(ctx context.Context, growth float64) (c census, ok bool) {
	top, _ := l.quietBeyond(func(x float64) complex128 { return complex(growth, x) })
	right, bounded := l.quietBeyond(func(x float64) complex128 { return complex(x, 0) })
	c = census{linearised: l, here: l.at(complex(growth, 0)), step: 1, budget: 20 * maxStrides}
	poles := c.here.poles
	for strides := 0; imag(c.here.lambda) < top && strides < maxStrides && c.budget > 0 && ctx.Err() == nil; strides++ {
		stride := min(max(0.5, imag(c.here.lambda)/2), math.Pi/4/c.here.lag, 4*c.step)
		c.walk(l.at(c.here.lambda+complex(0, stride)), 0)
	}
	near := c.near
	top = imag(c.here.lambda)
	right = max(right, top, 2*growth)
	for stride := 0.5; real(c.here.lambda) < right; stride *= 2 {
		c.walk(l.at(complex(min(growth+stride, right), top)), 0)
	}
	for share := 0.75; share >= 0; share -= 0.25 {
		c.walk(l.at(complex(right, share*top)), 0)
	}
	c.near, c.count = near, poles-int(math.Round(c.turned/math.Pi))
	return c, bounded && c.budget > 0 && c.count >= 0 && ctx.Err() == nil
}

// quietBeyond finds the power of two from which the gain stays below 1 along a ray.
func (l linearised) quietBeyond(ray func(float64) complex128) (x float64, found bool) {
	const farthest = 1 << 100
	for x = farthest; x > 1; x /= 2 {
		if !(l.at(ray(x/2)).gain < 1) {
			break
		}
		if x > 1<<24 && l.at(ray(x/256)).gain < 1 {
			x /= 128
		}
	}
	return x, x < farthest
}

// walk goes straight to a point, in steps over which the function changes little.
// Asking that of its size too, on both halves of a step, keeps a double zero from slipping through.
func (c *census) walk(to sample, depth int) {
	const gentle, deepest = 0.7, 44
	if c.budget--; c.budget <= 0 || depth > deepest {
		c.here, c.budget = to, 0
		return
	}
	middle := c.at((c.here.lambda + to.lambda) / 2)
	first, second := change(c.here, middle), change(middle, to)
	if !(cmplx.Abs(first) < gentle && cmplx.Abs(second) < gentle) {
		c.walk(middle, depth+1)
		c.walk(to, depth+1)
		return
	}
	c.step = cmplx.Abs(to.lambda - c.here.lambda)
	c.near = append(c.near, approach{middle.lambda, c.step / cmplx.Abs(first+second)})
	c.here, c.turned = to, c.turned+imag(first+second)
}

// change is the logarithm of the ratio of two samples.
func change(from, to sample) complex128 {
	d := to.log - from.log
	return complex(real(d), math.Remainder(imag(d), 2*math.Pi))
}

// closest lists the points at which the left edge passed a zero or pole, nearest first.
func (c census) closest() (passes []approach) {
	for i, a := range c.near {
		if (i == 0 || a.distance <= c.near[i-1].distance) && (i == len(c.near)-1 || a.distance < c.near[i+1].distance) {
			passes = append(passes, a)
		}
	}
	slices.SortFunc(passes, func(a, b approach) int { return cmp.Compare(a.distance, b.distance) })
	return passes
}
