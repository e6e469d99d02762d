package figure

import (
	"encoding/binary"
	"image"
	"image/color"
	"math"
)

// indexed reduces an opaque picture to 256 colours, which makes its PNG about a
// third of the size and quicker to encode. Only blended edges change, slightly.
func indexed(picture *image.RGBA) *image.Paletted {
	// Pixels come in long runs, so each colour is looked up once per run.
	type shade struct {
		color    color.RGBA
		pixels   int
		distance int // squared, to the nearest colour chosen so far
		nearest  uint8
	}
	var shades []shade
	type stretch struct{ shade, length int32 }
	var stretches []stretch
	known := map[uint32]int32{}
	for pix := picture.Pix; len(pix) > 0; {
		value, n := binary.LittleEndian.Uint32(pix), 4
		for n < len(pix) && binary.LittleEndian.Uint32(pix[n:]) == value {
			n += 4
		}
		i, seen := known[value]
		if !seen {
			i, known[value] = int32(len(shades)), int32(len(shades))
			shades = append(shades, shade{color: color.RGBA{pix[0], pix[1], pix[2], 255}, distance: math.MaxInt32})
		}
		shades[i].pixels += n / 4
		stretches = append(stretches, stretch{i, int32(n / 4)})
		pix = pix[n:]
	}

	// Choose in turn the colour whose absence does the most harm.
	out := image.NewPaletted(picture.Bounds(), nil)
	for next := 0; next >= 0 && len(out.Palette) < 256; {
		chosen, harm := shades[next].color, 0
		next = -1
		for i := range shades {
			s := &shades[i]
			r, g, b := int(s.color.R)-int(chosen.R), int(s.color.G)-int(chosen.G), int(s.color.B)-int(chosen.B)
			if d := r*r + g*g + b*b; d < s.distance {
				s.distance, s.nearest = d, uint8(len(out.Palette))
			}
			if s.distance*s.pixels > harm {
				next, harm = i, s.distance*s.pixels
			}
		}
		out.Palette = append(out.Palette, chosen)
	}

	pix := out.Pix
	for _, s := range stretches {
		for i := range s.length {
			pix[i] = shades[s.shade].nearest
		}
		pix = pix[s.length:]
	}
	return out
}
