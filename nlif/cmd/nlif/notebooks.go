package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"example.com/nliflab/nlif/internal/lab"
	"example.com/nliflab/nlif/internal/notebook"
)

func init() { commands = append(commands, notebooksCommand) }

func notebooksCommand() *cobra.Command {
	var write bool
	cmd := &cobra.Command{
		Use:   "notebooks [NOTEBOOK...]",
		Short: "Execute notebooks through the Go kernel",
		Long: `Execute notebooks through the Go kernel; by default, the whole walkthrough.

A notebook fails if one of its cells fails or a figure is missing.`,
		RunE: func(cmd *cobra.Command, paths []string) error {
			if len(paths) == 0 {
				root, err := labRoot("")
				if err != nil {
					return err
				}
				if paths = walkthrough(root); len(paths) == 0 {
					return badInput(errors.New("there are no notebooks here: name some"))
				}
			}
			notebooks := make([]*notebook.Notebook, len(paths))
			for i, path := range paths {
				var err error
				if notebooks[i], err = notebook.Read(path); err != nil {
					return badInput(err)
				}
			}
			environment, err := lab.Open(cmd.Context(), cmd.ErrOrStderr())
			if err != nil {
				return err
			}
			failed := 0
			for i, path := range paths {
				start := time.Now()
				if write {
					notebooks[i] = notebooks[i].WithoutOutputs()
				}
				fresh, err := environment.Check(cmd.Context(), notebooks[i], lab.Options{Dir: filepath.Dir(path)})
				if err == nil && write {
					err = fresh.Write(path)
				}
				if cmd.Context().Err() != nil {
					return cmd.Context().Err()
				}
				verdict := "ok  "
				if err != nil {
					verdict = "FAIL"
					failed++
					cmd.PrintErrf("%s: %v\n", path, err)
				}
				_, _ = fmt.Fprintf(cmd.OutOrStdout(), "%s %5.1f s  %s\n", verdict, time.Since(start).Seconds(), path)
			}
			if failed > 0 {
				return fmt.Errorf("%d of %d notebooks failed", failed, len(paths))
			}
			return nil
		},
	}
	cmd.Flags().BoolVar(&write, "write", false, "store the fresh outputs in each notebook that passes")
	return cmd
}

// walkthrough lists the notebooks of root/notebooks in reading order.
func walkthrough(root string) []string {
	dir := filepath.Join(root, "notebooks")
	entries, _ := os.ReadDir(dir)
	var paths []string
	for _, entry := range entries {
		if numbered, _ := filepath.Match("[0-9]*.ipynb", entry.Name()); numbered {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	return paths
}
