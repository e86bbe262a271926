package main

import (
	"testing"

	"github.com/stretchr/testify/require"
)

// No command writes the library's index of records, but info and verify know it.
func TestInfoOnSavedRecords(t *testing.T) {
	const fixture = "../../testdata/records-v1"
	require.Contains(t, succeed(t, "info @", fixture), "kind\trecords\nversion\t1\n")
	require.Contains(t, succeed(t, "verify @", fixture), "\tok\n")
}
