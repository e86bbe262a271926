package records

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// A paragraph is cut only between lines. Looking back for one after each of these reads would take hours.
func TestLongLineInParagraphIsReadInLinearTime(t *testing.T) {
	line := strings.Repeat("word ", 4<<20)
	format := Paragraphs()
	reader := format.NewReader(strings.NewReader(line), 0, ReadOptions{Size: 64, Window: 100, Margin: 10})
	block, err := reader.Next(new([]byte))
	require.NoError(t, err)
	require.Len(t, block.Text, len(line))
	require.Nil(t, block.Window)
}
