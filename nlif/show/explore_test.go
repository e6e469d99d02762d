package show

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"example.com/nliflab/nlif/figure"
)

func TestSliderStops(t *testing.T) {
	for want, s := range map[string]Slider{
		"[-0.3 -0.2 -0.1 0 0.1 0.2 0.3] 4": {From: -0.3, To: 0.3, Step: 0.1, Start: 0.12},
		"[0 0.4 0.8] 2":                    {To: 1, Step: 0.4, Start: 1},
		"[100 316 1000 3160 10000] 2":      {From: 100, To: 1e4, Step: 0.5, Start: 1000, Log: true},
	} {
		if track, err := s.track(); err != nil || fmt.Sprint(track.stops, track.start) != want {
			t.Errorf("%+v gives %v (%v), want %s", s, track, err, want)
		}
	}
}

func TestBadSliders(t *testing.T) {
	for want, sliders := range map[string][]Slider{
		"one or more":     nil,
		`named ""`:        {{To: 1}},
		`named "a"`:       {{Name: "a", To: 1}, {Name: "a", To: 2}},
		"the lower first": {{Name: "a", To: math.NaN()}},
		"Start = 0":       {{Name: "a", From: 1, To: 2}},
		"Step = -1":       {{Name: "a", To: 1, Step: -1}},
		"Step = 1e-09":    {{Name: "a", To: 1, Step: 1e-9}},
		"a positive one":  {{Name: "a", To: 1, Log: true}},
	} {
		if _, err := newTracks(sliders); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
}

type recorder struct {
	pictures int
	problems []error
}

func (r *recorder) picture([]byte)    { r.pictures++ }
func (r *recorder) problem(err error) { r.problems = append(r.problems, err) }

// drag moves a slider through stops, one every 10 ms of a fake clock, while each drawing takes cost.
func drag(t *testing.T, cost time.Duration, stops ...int) (e *explorer, out *recorder, finished, dropped []float64) {
	synctest.Test(t, func(t *testing.T) {
		tracks, _ := newTracks([]Slider{{Name: "x", To: 100}})
		out, e = new(recorder), &explorer{tracks: tracks, shown: setting{0}}
		e.draw = func(ctx context.Context, value func(string) float64) (*figure.Figure, error) {
			x := value("x")
			select {
			case <-ctx.Done():
				dropped = append(dropped, x)
				return nil, ctx.Err()
			case <-time.After(cost):
			}
			if finished = append(finished, x); x == 99 {
				return nil, errors.New("no good")
			}
			return figure.New().XRange(0, 1).YRange(0, 1).Size(1.5, 1.5), nil
		}
		moves := make(chan setting)
		go func() {
			for _, stop := range stops {
				moves <- setting{stop}
				time.Sleep(10 * time.Millisecond)
			}
			time.Sleep(time.Minute)
			close(moves)
		}()
		e.follow(t.Context(), moves, out)
	})
	return e, out, finished, dropped
}

func TestQuickDrawingsKeepUpWithADrag(t *testing.T) {
	e, out, finished, dropped := drag(t, 33*time.Millisecond, 1, 2, 3, 4, 5, 6, 7, 8, 8, 8)
	if !slices.Equal(finished, []float64{1, 4, 7, 8}) || dropped != nil || out.pictures != 4 || e.shown[0] != 8 {
		t.Errorf("drew %v, dropped %v, showed %d", finished, dropped, out.pictures)
	}
}

func TestSlowStaleDrawingsAreDropped(t *testing.T) {
	_, out, finished, dropped := drag(t, 10*time.Second, 1, 2, 3)
	if !slices.Equal(finished, []float64{3}) || !slices.Equal(dropped, []float64{1}) || out.pictures != 1 || errors.Join(out.problems...) != nil {
		t.Errorf("drew %v, dropped %v, showed %+v", finished, dropped, out)
	}
}

func TestErrorKeepsTheLastFigureAndTheSliders(t *testing.T) {
	e, out, _, _ := drag(t, time.Millisecond, 99, 5, 99)
	if got := fmt.Sprint(out.problems); got != "[no good <nil> no good]" || e.shown[0] != 5 {
		t.Errorf("problems %s with stop %d shown", got, e.shown[0])
	}
}

func TestUnknownSliderNameIsAnError(t *testing.T) {
	e := explorer{draw: func(_ context.Context, value func(string) float64) (*figure.Figure, error) {
		return figure.New().HLine(value("typo")), nil
	}}
	if _, err := e.figureAt(t.Context(), nil); err == nil || !strings.Contains(err.Error(), `"typo"`) {
		t.Errorf("error %v", err)
	}
}

func TestRelaySkipsLateAndBrokenReportsAndEndsInSilence(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		reports, moves := make(chan string, 9), make(chan setting)
		for _, report := range []string{"1 1", "0 0", "2 3", "3 -1", "x 0", "4", "", "5 2"} {
			reports <- report
		}
		go relay(t.Context(), reports, []track{{stops: make([]float64, 3)}}, moves)
		var got []int
		for at := range moves {
			got = append(got, at...)
		}
		if !slices.Equal(got, []int{1, 2}) {
			t.Errorf("moves %v", got)
		}
	})
}
