// Reads a project through `prometeu-vfs serve`, one request at a time. docs/protocol.md says how to compile and run it.
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import vfs.Greeting;
import vfs.OpenResult;
import vfs.OpenResultStatus;
import vfs.Tree;
import vfs.TreeNode;

public class ReadProject implements AutoCloseable {
    static final ObjectMapper JSON = JsonMapper.builder()
            // A name that is not UTF-8 holds lone surrogates, which survive only as escapes.
            .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
            // Replies may gain fields.
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .build();

    private final Process server;
    private int lastId = 0;

    ReadProject(String... command) throws IOException {
        server = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    }

    <T> T call(String method, Map<String, ?> params, Class<T> type) throws IOException {
        JsonNode reply = request(method, params);
        if (reply.has("error")) throw new IOException(reply.at("/error/message").asText());
        return JSON.treeToValue(reply.get("result"), type);
    }

    JsonNode request(String method, Map<String, ?> params) throws IOException {
        byte[] body = JSON.writeValueAsBytes(Map.of("jsonrpc", "2.0", "id", ++lastId, "method", method, "params", params));
        OutputStream output = server.getOutputStream();
        output.write(("Content-Length: " + body.length + "\r\n\r\n").getBytes(StandardCharsets.US_ASCII));
        output.write(body);
        output.flush();

        int length = 0;
        for (String line = readLine(); !line.isEmpty(); line = readLine()) {
            String[] header = line.split(":", 2);
            if (header[0].equalsIgnoreCase("Content-Length")) length = Integer.parseInt(header[1].trim());
        }
        return JSON.readTree(server.getInputStream().readNBytes(length));
    }

    private String readLine() throws IOException {
        StringBuilder line = new StringBuilder();
        for (int next; (next = server.getInputStream().read()) != '\n'; line.append((char) next)) {
            if (next < 0) throw new EOFException("The server has ended");
        }
        return line.toString().trim();
    }

    /** The server ends with its input. */
    @Override
    public void close() throws IOException {
        server.getOutputStream().close();
    }

    private void printFiles(TreeNode node) throws IOException {
        if (node.getChildren() != null) {
            for (TreeNode child : node.getChildren()) printFiles(child);
        } else if (node.getKind() == vfs.EntryKind.FILE) {
            OpenResult result = call("vfs/readDocument", Map.of("path", node.getPath()), OpenResult.class);
            boolean isText = result.getStatus() == OpenResultStatus.OPENED;
            String summary = isText ? result.getDocument().getEncoding() : result.getReason().toValue();
            // Quoted, because a name may hold control characters.
            System.out.println(JSON.writeValueAsString(node.getPath()) + " " + summary);
        }
    }

    /** The arguments are the command that starts the server. */
    public static void main(String[] command) throws IOException {
        try (ReadProject project = new ReadProject(command)) {
            project.call("initialize", Map.of("protocolVersion", 1), Greeting.class);
            project.printFiles(project.call("vfs/getTree", Map.of(), Tree.class).getRoot());
        }
    }
}
