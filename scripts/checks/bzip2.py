"""Our bzip2 decoder and libbz2 must give the same bytes, or both refuse. Usage: bzip2.py [ROUNDS [SEED]]

Damage to a real encoder's stream nearly always ends at a checksum. So an encoder here also writes what
no real one would, with the checksums right: odd code lengths, spare selectors, runs of any length.
"""
import bz2
import hashlib
import os
import struct
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from random import Random

from product import CHECKOUT, SHARED

REFUSED = "refused"
GROUP_SYMBOLS = 50


def libbz2(packed: bytes) -> str:
    """Unlike bz2.decompress, it does not pass over other bytes after a stream."""
    digest = hashlib.sha256()
    while True:
        stream = bz2.BZ2Decompressor()
        try:
            digest.update(stream.decompress(packed))
        except OSError:
            return REFUSED
        if not stream.eof:
            return REFUSED
        packed = stream.unused_data
        if not packed:
            return digest.hexdigest()


def ours(streams: list[bytes]) -> list[str]:
    java = Path(os.environ["JAVA_HOME"], "bin/java") if "JAVA_HOME" in os.environ else "java"
    spark = (CHECKOUT / "runtime/target/spark.classpath").read_text().split(":")
    jars = [str(CHECKOUT / "spark-job/target/fixedgrid.jar"), *(jar for jar in spark if "hadoop-client-api" in jar)]
    framed = struct.pack(">I", len(streams)) + b"".join(struct.pack(">I", len(each)) + each for each in streams)
    return subprocess.run([java, "-cp", ":".join(jars), Path(__file__).with_name("Bunzip.java")],
                          input=framed, stdout=subprocess.PIPE, check=True).stdout.decode().split()


def data(random: Random, size: int) -> bytes:
    values = random.sample(range(256), random.choice([1, 2, 5, 40, 256]))
    weights = [random.choice([0.7, 0.97, 1]) ** rank for rank in range(len(values))]
    longest_run = random.choice([1, 1, 6, 300])
    period = random.choice([size, size, random.randint(1, 1 + size // 3)])
    once = b"".join(bytes([value]) * random.randint(1, longest_run)
                    for value in random.choices(values, weights, k=1 + period // longest_run))
    return (once * (size // len(once) + 1))[:size]


def expand_runs(text: bytes) -> bytes:
    plain, equal = bytearray(), 0
    for byte in text:
        if equal == 4:
            plain += plain[-1:] * byte
            equal = 0
        else:
            equal = equal + 1 if equal and plain[-1] == byte else 1
            plain.append(byte)
    return bytes(plain)


def places(values: list[int], order: list[int]) -> Iterator[int]:
    """Move-to-front coding."""
    for value in values:
        place = order.index(value)
        order.insert(0, order.pop(place))
        yield place


def code_lengths(random: Random, symbols: int) -> list[int]:
    """Of a full tree, which may be as deep as is allowed. Some then leave words over, or need too many."""
    lengths = [1, 1]
    deep = random.random()
    while len(lengths) < symbols:
        at = len(lengths) - 1 if random.random() < deep and lengths[-1] < 20 else random.randrange(len(lengths))
        if lengths[at] < 20:
            lengths += [lengths.pop(at) + 1] * 2
    random.shuffle(lengths)
    if random.random() < 0.2:
        lengths[random.randrange(symbols)] += random.choice([-1, 1, 1])
    return lengths


def code_words(lengths: list[int]) -> dict[int, str]:
    words, word, last = {}, 0, 0
    for length, symbol in sorted((length, symbol) for symbol, length in enumerate(lengths)):
        word <<= length - last
        words[symbol] = f"{word:0{length}b}"
        word, last = word + 1, length
    return words


def unusual(random: Random) -> bytes:
    """A stream of one block, whose text, before its runs are expanded, is any bytes."""
    text = data(random, random.randint(1, 400))
    rotations = sorted(text[at:] + text[:at] for at in range(len(text)))
    used = sorted({*text, *random.sample(range(256), random.choice([0, 0, 9]))})
    symbols = []
    for place, same in groupby(places([rotation[-1] for rotation in rotations], list(used))):
        count = len(list(same))
        symbols += [place + 1] * count if place else [int(bit) for bit in f"{count + 1:b}"[:0:-1]]
    symbols.append(len(used) + 1)
    codes = [code_lengths(random, len(used) + 2) for _ in range(random.choice([1, 7, *range(2, 7), *range(2, 7)]))]
    groups = -(-len(symbols) // GROUP_SYMBOLS)
    spare = random.choices([0, 3, -1, 20_000], [80, 15, 4, 1])[0]
    selectors = random.choices(range(len(codes)), k=groups + max(0, spare))
    checksum = f"{int.from_bytes(bz2.compress(expand_runs(text), 1)[10:14], 'big'):032b}"
    sixteens = sorted({value // 16 for value in used})

    bits = [f"{0x314159265359:048b}", checksum, "0", f"{rotations.index(text):024b}"]
    bits += ["01"[high in sixteens] for high in range(16)]
    bits += ["01"[16 * high + low in used] for high in sixteens for low in range(16)]
    bits += [f"{len(codes):03b}", f"{groups + spare:015b}"]
    bits += ["1" * place + "0" for place in places(selectors[:groups + spare], list(range(len(codes))))]
    for lengths in codes:
        bits.append(f"{lengths[0]:05b}")
        bits += ["10" * (length - last) + "11" * (last - length) + "0"
                 for last, length in zip(lengths[:1] + lengths, lengths)]
    words = [code_words(lengths) for lengths in codes]
    bits += [words[selectors[at // GROUP_SYMBOLS]][symbol] for at, symbol in enumerate(symbols)]
    whole = "".join([*bits, f"{0x177245385090:048b}", checksum])
    whole += "".join(random.choices("01", k=-len(whole) % 8))
    return b"BZh1" + int(whole, 2).to_bytes(len(whole) // 8, "big")


def damaged(random: Random, sound: bytes) -> bytes:
    packed = bytearray(sound)
    at = random.randrange(random.choice([len(packed), min(len(packed), 60)]))
    kind = random.randrange(8)
    if kind == 0:
        del packed[at:]
    elif kind == 1:
        packed += random.choice([b"\0", b"B", b"BZh9", bytes(512), sound])
    elif kind == 2:
        packed[at:at + random.randrange(3)] = random.randbytes(random.randrange(3))
    else:
        packed[at] ^= 1 << random.randrange(8)
    return bytes(packed)


def cases(random: Random, rounds: int) -> Iterator[tuple[str, bytes]]:
    for file in sorted(SHARED.glob("real/**/*.bz2")):
        yield "real", file.read_bytes()
    for turn in range(rounds):
        size = 2_000_000 if turn % 500 == 0 else 250_000 if turn % 50 == 0 else 2000
        level = 9 if turn % 500 == 0 else random.choice([1, 1, 1, 2])
        sound = b"".join(bz2.compress(data(random, random.randrange(size)), level) for _ in range(random.randint(1, 2)))
        odd = unusual(random)
        yield from [("sound", sound), ("unusual", odd)]
        yield from (("damaged", damaged(random, each)) for each in [sound, odd] * 3)


def main() -> None:
    rounds = int(sys.argv[1]) if len(sys.argv) > 1 else 1500
    kinds, streams = zip(*cases(Random(sys.argv[2] if len(sys.argv) > 2 else "1"), rounds))
    read: Counter[str] = Counter()
    for kind, packed, found in zip(kinds, streams, ours(list(streams)), strict=True):
        if found != libbz2(packed):
            sys.exit(f"WRONG {kind}: we give {found} and libbz2 {libbz2(packed)} for {packed.hex()[:4000]}")
        read[kind] += found != REFUSED
    for kind, count in Counter(kinds).items():
        print(f"ok    {kind}: both read {read[kind]} alike, and both refuse {count - read[kind]}")
    if not all(0 < read[kind] < kinds.count(kind) for kind in ("unusual", "damaged")):
        sys.exit("WRONG: the streams reach either none of the decoder's checks, or nothing behind them")


if __name__ == "__main__":
    main()
