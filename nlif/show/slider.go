package show

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
)

const maxStops = 2000

// Slider is one parameter of [Explore].
type Slider struct {
	Name     string  // shown beside it, and the key to its value
	From, To float64 // its ends
	Step     float64 // between stops; default a hundredth of the way
	Start    float64 // where it stands at first; the nearest stop is taken

	// Log spaces the stops by a constant factor, rounded to three digits. Step then counts decades.
	Log bool
}

// A track is a slider's name, the values at which it stops, and the one it starts at.
type track struct {
	name  string
	stops []float64
	start int
}

func newTracks(sliders []Slider) ([]track, error) {
	if len(sliders) == 0 {
		return nil, errors.New("give one or more sliders")
	}
	var tracks []track
	for _, s := range sliders {
		if s.Name == "" || slices.ContainsFunc(tracks, func(t track) bool { return t.name == s.Name }) {
			return nil, fmt.Errorf("a slider is named %q: give each a name of its own", s.Name)
		}
		t, err := s.track()
		if err != nil {
			return nil, fmt.Errorf("slider %q %w", s.Name, err)
		}
		tracks = append(tracks, t)
	}
	return tracks, nil
}

func (s Slider) track() (track, error) {
	from, to, start := s.From, s.To, s.Start
	if s.Log {
		from, to, start = math.Log10(from), math.Log10(to), math.Log10(start)
	}
	step := s.Step
	if step == 0 {
		step = (to - from) / 100
	}
	steps := math.Floor((to-from)/step + 1e-9)
	ordered, inside, countable := from < to && !math.IsInf(to-from, 0), s.Start >= s.From && s.Start <= s.To, steps >= 1 && steps <= maxStops
	switch {
	case s.Log && s.From <= 0:
		return track{}, fmt.Errorf("has From = %g: a Log slider needs a positive one", s.From)
	case !ordered:
		return track{}, fmt.Errorf("has From = %g, To = %g: give two finite numbers, the lower first", s.From, s.To)
	case !inside:
		return track{}, fmt.Errorf("has Start = %g: give a value from %g to %g", s.Start, s.From, s.To)
	case !countable:
		return track{}, fmt.Errorf("has Step = %g: give one that goes from end to end in 1 to %d steps", s.Step, maxStops)
	}
	t := track{name: s.Name, start: int(min(math.Round((start-from)/step), steps))}
	for i := range int(steps) + 1 {
		v := from + float64(i)*step
		if s.Log {
			v = rounded(math.Pow(10, v), 3)
		} else if v = rounded(v, 12); math.Abs(v) < step*1e-9 {
			v = 0
		}
		t.stops = append(t.stops, v)
	}
	return t, nil
}

func rounded(v float64, digits int) float64 {
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64)
	return v
}
