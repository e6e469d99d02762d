package sweep

import (
	"math"
	"strings"
	"testing"

	"example.com/nliflab/nlif"
)

func fingerprint(t *testing.T, p Plan) string {
	return must(newTable(t.Context(), p, new(settings))).fingerprint()
}

// sent returns a plan as a cluster's node reads it.
func sent(t *testing.T, p Plan) (Plan, error) {
	text, err := must(newTable(t.Context(), p, new(settings))).portableText()
	if err != nil {
		return Plan{}, err
	}
	read, err := ReadPlan(writeFile(t, t.TempDir(), "plan.toml", string(text)))
	read.dir = p.dir
	return read, err
}

func TestSweepFileReachesTheNodesUnchanged(t *testing.T) {
	dir := t.TempDir()
	writeFile(t, dir, "low.csv", "time,current\n0,1\n1,2\n")
	writeFile(t, dir, `hi "gh".csv`, "time,current\n0,5\n1,2\n")
	p := must(ReadPlan(writeFile(t, dir, "sweep.toml", `
[network]
v_reset = 0
[sweep]
t_end = [0.01]
network.b = {from = 0, to = 1, count = 2}
"input.file" = ["low.csv", 'hi "gh".csv']
"input.pulse" = [[], [{amplitude = 1, beta = 2.5, times = [0, 1e-7]}]]
repeats = 2
`)))
	results, _ := counted(t, p)
	if got := strings.Join(results.Names()[:4], " "); got != "t_end network.b input.file input.pulse" || results.Nrow() != 16 || strings.Contains(exact(results), "failed") {
		t.Fatalf("got\n%s", exact(results))
	}
	if fingerprint(t, must(sent(t, p))) != fingerprint(t, p) {
		t.Error("the nodes would run another plan")
	}
}

func TestGoFunctionsAreSentAsTables(t *testing.T) {
	p := plan(2, Over("network.b", 0, 0.5))
	p.Base.Input = nlif.InputFunc(math.Cos)
	if fingerprint(t, must(sent(t, p))) != fingerprint(t, p) {
		t.Error("the nodes would run another plan")
	}
	p.Axes = []Axis{Over("dt", 1e-3, 1e-2)}
	if _, err := sent(t, p); err == nil || !strings.Contains(err.Error(), "nlif.Samples") {
		t.Errorf("got %v", err)
	}
}

func TestBadSweepFiles(t *testing.T) {
	for table, want := range map[string]string{
		"repeats = 0":            "sweep.repeats = 0",
		"repeats = 2.5":          "whole number",
		"repeats = [2]":          "whole number",
		"repeat = 3":             `did you mean "repeats"`,
		`"network.b" = 1`:        "give a list",
		`"netwrok.b" = [1]`:      `did you mean "network`,
		`"network.b" = []`:       "at least one",
		`"network.b" = [nan]`:    "finite",
		`"network.b" = [true]`:   "finite numbers",
		`"network.b" = {to = 1}`: "write a range",
		`"network.b" = {from = 0, to = 1, count = 1e12}`: "write a range",
	} {
		if _, err := ReadPlan(writeFile(t, t.TempDir(), "s.toml", "t_end = 1\n[sweep]\n"+table)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", table, err, want)
		}
	}
}
