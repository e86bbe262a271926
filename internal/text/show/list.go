package show

import (
	"fmt"
	"strings"
)

// FirstFew lists the start of some names, and counts the rest.
func FirstFew(names []string) string {
	const few = 5
	if len(names) <= few {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:few], ", "), len(names)-few)
}
