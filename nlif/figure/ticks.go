package figure

import (
	"math"
	"strconv"
	"strings"
)

// A tick is a position along an axis, from 0 to 1. A minor one has no label.
type tick struct {
	at    float64
	label string
}

// ticks marks round values. It labels at most about limit of them, but enough to show the scale.
func (s scale) ticks(limit int) (ticks []tick) {
	const mostNeeded = 8 // even steps then label three values at least
	least := min(max(limit, 2), 3)
	for limit = max(limit, 2); ; limit++ {
		ticks = s.ticksUpTo(limit)
		labelled := 0
		for _, t := range ticks {
			if t.label != "" {
				labelled++
			}
		}
		if labelled >= least || limit >= mostNeeded {
			return ticks
		}
	}
}

func (s scale) ticksUpTo(limit int) []tick {
	var ticks []tick
	add := func(v float64, label string) {
		if at := s.place(v); at > -1e-9 && at < 1+1e-9 {
			ticks = append(ticks, tick{at, label})
		}
	}
	switch {
	case s.categories != nil:
		for i, category := range s.categories {
			add(float64(i), category)
		}
	case !s.log:
		evenTicks(s.span, limit, s.whole, add)
	case s.half() < 0.4:
		evenTicks(span{math.Pow(10, s.low), min(math.Pow(10, s.high), math.MaxFloat64)}, limit-1, false, add)
	default:
		decadeTicks(s.span, limit, add)
	}
	return ticks
}

func evenTicks(s span, limit int, whole bool, add func(float64, string)) {
	least := s.half() / float64(limit) * 2
	if whole {
		least = max(least, 1)
	}
	if !finite(least) || least < 1e-305 {
		return
	}
	exponent := int(math.Floor(math.Log10(least)))
	step := math.Pow10(exponent)
	switch ratio := least / step; {
	case ratio > 5:
		exponent++
		step *= 10
	case ratio > 2:
		step *= 5
	case ratio > 1:
		step *= 2
	}
	magnitude := int(math.Floor(math.Log10(max(math.Abs(s.low), math.Abs(s.high)))))
	first := math.Floor(s.low / step)
	for i := range limit + 3 {
		v := (first + float64(i)) * step
		switch {
		case v == 0:
			add(0, "0")
		case magnitude >= 6 || magnitude < -3:
			add(v, scientific(v, max(magnitude-exponent, 0)))
		default:
			add(v, minus(strconv.FormatFloat(v, 'f', max(-exponent, 0), 64)))
		}
	}
}

func decadeTicks(s span, limit int, add func(float64, string)) {
	stride := int(s.half()*2/float64(limit+1)) + 1
	few := math.Floor(s.high)-math.Ceil(s.low) < 1 || s.half() < 0.85 && limit >= 5
	plain := few && s.low >= -3.3 && s.high < 5.7
	for exponent := int(max(s.low, -324)) - 1; exponent <= int(min(s.high, 308))+1; exponent++ {
		for digit := 1; digit <= 9; digit++ {
			v := float64(digit) * math.Pow10(exponent)
			labelled := digit == 1 && exponent%stride == 0 || few && (digit == 2 || digit == 5)
			switch {
			case labelled && plain:
				add(v, strconv.FormatFloat(v, 'f', max(-exponent, 0), 64))
			case labelled:
				add(v, scientific(v, 0))
			case digit == 1 || s.half() < 4:
				add(v, "")
			}
		}
	}
}

func scientific(v float64, decimals int) string {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', decimals, 64), "e")
	if strings.Contains(mantissa, ".") {
		mantissa = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".")
	}
	n, _ := strconv.Atoi(exponent)
	power := "10^{" + strconv.Itoa(n) + "}"
	if mantissa != "1" {
		power = mantissa + "×" + power
	}
	return minus(power)
}

func minus(number string) string { return strings.ReplaceAll(number, "-", "−") }
