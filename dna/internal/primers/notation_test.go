package primers

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestSequencesAsTheyAreOrdered(t *testing.T) {
	for want, ways := range map[string][]string{
		"GATTACAG": {
			"GATTACAG", " GAT TAC AG\n", "GAT-TAC-AG", "GAT\u00a0TAC\u200bAG",
			"5'-GATTACAG-3'", "5′–GAT TAC AG–3′", "5’ GATTACAG 3’", "5-GATTACAG-3",
			"(5')GATTACAG(3')", "5'GATTACAG",
			"3'-GACATTAG-5'", "GACATTAG-5'",
			"G*A*T+TAC*A*G", "/5Phos/GATTACAG/3BHQ_1/", "/56-FAM/GATT/ZEN/A/iMe-dC/AG/3IABkFQ/",
			"5'-6-FAM-GATTACAG-TAMRA-3'", "VIC-GAT TAC AG-MGB-NFQ", "[FAM]GATTACAG[BHQ1]",
		},
		"GATIACAG":  {"5'-GAT IAC AG-3'", "GAT/ideoxyI/ACAG"},
		"GATRACNG":  {"GAT(A/G)AC(A/C/G/T)G", "GAT[GA]AC[ACGU]G"},
		"GAUUACAG":  {"rGrArUrUrArCrArG", "mG*mA*mU*rUrArCmA*mG"},
		"GCCAGCmGC": {"GCCAGCmGC"}, // a code in lower case
	} {
		for _, typed := range ways {
			got, err := Bases(typed)
			require.NoError(t, err, typed)
			require.Equal(t, want, got, typed)
		}
	}
}

func TestNothingIsSkippedThatMayBeABase(t *testing.T) {
	for typed, want := range map[string]string{
		"GATTXCAG":           `"X" is no IUPAC code`,
		"GAТТACAG":           `"Т" is no IUPAC code`, // Cyrillic
		"GATT-ACAG":          `"-" is no IUPAC code`,
		"GATTACAG-DABS":      `"-" is no IUPAC code`,
		"GATT/iSp18/ACAG":    "/iSp18/ is not understood",
		"(GAATTC)GATTACAG":   "(GAATTC) is not understood",
		"(GT)GATTACAG":       "(GT) is not understood",
		"5'-GATTACAG-5'":     "both ends are marked 5'",
		"mG*mU*mU*ACAGAUUAC": "may be sugars or IUPAC codes",
	} {
		_, err := Bases(typed)
		require.ErrorContains(t, err, want, typed)
	}
}
