from ..quoting import printable as printable
from ..quoting import quoted as quoted
