package sat

func knob(_ string, value float64) float64 { return value }
