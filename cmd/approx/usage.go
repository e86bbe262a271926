package main

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/spf13/cobra"
)

func seeHelp(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w (see %s --help)", err, cmd.CommandPath())
}

// Cobra's errors about flags have no types, so they are known by their words. Each form has one group,
// which lists the flags.
var flagErrors = []struct{ cobras, joint, ours string }{
	{`^required flag\(s\) (.*) not set$`, " and ", "give %s"},
	{`^at least one of the flags in the group \[(.*)\] is required$`, " or ", "give %s"},
	{`^if any flags in the group .*; \[(.*)\] were all set$`, " and ", "%s do not go together"},
}

// inPlainWords rewrites what cobra says of a wrong command line, and leaves any other error as it is.
func inPlainWords(cmd *cobra.Command, err error) error {
	message := err.Error()
	if strings.HasPrefix(message, "unknown command") {
		if strings.Contains(message, "Did you mean") {
			return errors.New(strings.Join(strings.Fields(message), " ")) // it came on several lines
		}
		return seeHelp(cmd, err)
	}
	for _, form := range flagErrors {
		parts := regexp.MustCompile(form.cobras).FindStringSubmatch(message)
		if parts == nil {
			continue
		}
		var flags []string
		for flag := range strings.FieldsSeq(parts[1]) {
			flags = append(flags, "--"+strings.Trim(flag, `",`))
		}
		return seeHelp(cmd, fmt.Errorf(form.ours, strings.Join(flags, form.joint)))
	}
	return err
}
