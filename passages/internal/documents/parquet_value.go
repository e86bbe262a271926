package documents

import (
	"fmt"
	"math/big"
	"strconv"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

// appendValue appends a value of a column's logical type, which may be nil, as JSON Lines would have it.
func appendValue(text []byte, value parquet.Value, logical format.LogicalTypeValue) []byte {
	switch logical := logical.(type) {
	case *format.IntType:
		if !logical.IsSigned {
			return appendUnsigned(text, value)
		}
	case *format.DecimalType: // warehouses export whole numbers as these
		return appendDecimal(text, value, int(logical.Scale))
	case *format.UUIDType:
		id := value.ByteArray()
		return fmt.Appendf(text, "%x-%x-%x-%x-%x", id[:4], id[4:6], id[6:8], id[8:10], id[10:])
	case *format.DateType:
		return time.Unix(0, 0).UTC().AddDate(0, 0, int(value.Int32())).AppendFormat(text, time.DateOnly)
	case *format.TimestampType:
		return appendTimestamp(text, value, logical)
	}
	switch value.Kind() {
	case parquet.ByteArray:
		return append(text, value.ByteArray()...)
	case parquet.FixedLenByteArray: // such as a hash
		return fmt.Appendf(text, "%x", value.ByteArray())
	case parquet.Float:
		return strconv.AppendFloat(text, float64(value.Float()), 'f', -1, 32)
	case parquet.Double:
		return strconv.AppendFloat(text, value.Double(), 'f', -1, 64)
	default:
		return append(text, value.String()...)
	}
}

func appendUnsigned(text []byte, value parquet.Value) []byte {
	if value.Kind() == parquet.Int32 {
		return strconv.AppendUint(text, uint64(value.Uint32()), 10)
	}
	return strconv.AppendUint(text, value.Uint64(), 10)
}

// appendDecimal takes a whole number, of which so many digits come after the point.
func appendDecimal(text []byte, value parquet.Value, scale int) []byte {
	const mostDigits = 76 // of any writer; a damaged file could ask for billions
	scale = min(max(scale, 0), mostDigits)
	unit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)
	return append(text, new(big.Rat).SetFrac(unscaled(value), unit).FloatString(scale)...)
}

// unscaled returns the whole number of a decimal. Bytes hold it in two's complement, with the highest first.
func unscaled(value parquet.Value) *big.Int {
	if value.Kind() == parquet.Int32 {
		return big.NewInt(int64(value.Int32()))
	}
	if value.Kind() == parquet.Int64 {
		return big.NewInt(value.Int64())
	}
	data := value.ByteArray()
	number := new(big.Int).SetBytes(data)
	isNegative := number.BitLen() > 0 && number.BitLen() == 8*len(data)
	if isNegative {
		number.Sub(number, new(big.Int).Lsh(big.NewInt(1), uint(number.BitLen())))
	}
	return number
}

func appendTimestamp(text []byte, value parquet.Value, logical *format.TimestampType) []byte {
	unit := logical.Unit.Value.Duration()
	perSecond := int64(time.Second / unit)
	moment := time.Unix(value.Int64()/perSecond, value.Int64()%perSecond*int64(unit))
	text = moment.UTC().AppendFormat(text, "2006-01-02T15:04:05.999999999")
	if logical.IsAdjustedToUTC {
		text = append(text, 'Z')
	}
	return text
}
