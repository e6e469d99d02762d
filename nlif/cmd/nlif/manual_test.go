package main

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestManualHasEveryCommandAndFlag(t *testing.T) {
	manual, err := os.ReadFile("../../docs/commands.md")
	if err != nil {
		t.Fatal(err)
	}
	flagInUsage := regexp.MustCompile(`(?m)^\s+(?:-\w, )?(--[\w-]+)`)
	for _, build := range commands {
		cmd := build()
		if cmd.Hidden {
			continue
		}
		_, section, found := strings.Cut(string(manual), "\n## nlif "+cmd.Name()+"\n")
		if !found {
			t.Errorf("the manual has no section on nlif %s", cmd.Name())
		}
		section, _, _ = strings.Cut(section, "\n## ")
		for _, flag := range flagInUsage.FindAllStringSubmatch(cmd.Flags().FlagUsages(), -1) {
			if !strings.Contains(section, "`"+flag[1]) {
				t.Errorf("the manual leaves out nlif %s %s", cmd.Name(), flag[1])
			}
		}
	}
}
