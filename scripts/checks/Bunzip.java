import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import org.fixedgrid.io.bzip2.Bzip2Stream;
import org.fixedgrid.io.bzip2.DamagedBzip2Exception;

/** For bzip2.py: reads streams, each after its length, and prints what each expands to. */
final class Bunzip {
  private Bunzip() {}

  public static void main(String[] args) throws IOException, NoSuchAlgorithmException {
    DataInputStream in = new DataInputStream(new BufferedInputStream(System.in));
    for (int count = in.readInt(); count > 0; count--) {
      byte[] packed = in.readNBytes(in.readInt());
      try (InputStream expanded = new Bzip2Stream(new ByteArrayInputStream(packed))) {
        byte[] digest = MessageDigest.getInstance("SHA-256").digest(expanded.readAllBytes());
        System.out.println(HexFormat.of().formatHex(digest));
      } catch (DamagedBzip2Exception | EOFException e) {
        System.out.println("refused");
      }
    }
  }
}
