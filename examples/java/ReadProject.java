// Reads a project through `prometeu-vfs serve`, with many requests at once. docs/protocol.md says how to compile and run it.
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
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

    /** A call that failed. Branch on `code`, such as "NOT_FOUND". It is null if the request itself was not understood. */
    static class VfsException extends RuntimeException {
        final String code;

        VfsException(JsonNode error) {
            super(error.path("message").asText());
            code = error.at("/data/code").textValue();
        }
    }

    private final Process server;
    private final AtomicLong lastId = new AtomicLong();
    private final Map<Long, CompletableFuture<JsonNode>> pending = new ConcurrentHashMap<>();
    private volatile IOException endedBy;

    ReadProject(String... command) throws IOException {
        server = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
        Thread reader = new Thread(this::readReplies, "vfs-replies");
        reader.setDaemon(true);
        reader.start();
    }

    /** Any thread may call it. It goes on in another thread, so that a caller's code cannot hold up the reader. */
    <T> CompletableFuture<T> call(String method, Map<String, ?> params, Class<T> type) {
        return request(method, params).thenApplyAsync(reply -> {
            if (reply.has("error")) throw new VfsException(reply.get("error"));
            return JSON.convertValue(reply.get("result"), type);
        });
    }

    CompletableFuture<JsonNode> request(String method, Map<String, ?> params) {
        long id = lastId.incrementAndGet();
        CompletableFuture<JsonNode> reply = new CompletableFuture<>();
        pending.put(id, reply);
        try {
            if (endedBy != null) throw endedBy;
            send(JSON.writeValueAsBytes(Map.of("jsonrpc", "2.0", "id", id, "method", method, "params", params)));
        } catch (IOException error) {
            pending.remove(id);
            reply.completeExceptionally(error);
        }
        return reply;
    }

    private synchronized void send(byte[] body) throws IOException {
        OutputStream output = server.getOutputStream();
        output.write(("Content-Length: " + body.length + "\r\n\r\n").getBytes(StandardCharsets.US_ASCII));
        output.write(body);
        output.flush();
    }

    /** Replies come in any order. */
    private void readReplies() {
        try {
            while (true) {
                JsonNode reply = readMessage();
                CompletableFuture<JsonNode> waiting = pending.remove(reply.path("id").asLong());
                if (waiting == null) throw new IOException("A reply belongs to no request: " + reply);
                waiting.complete(reply);
            }
        } catch (IOException | RuntimeException error) {
            endedBy = new IOException("The connection has ended", error);
            pending.values().forEach(waiting -> waiting.completeExceptionally(endedBy));
        }
    }

    private JsonNode readMessage() throws IOException {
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

    /** Asks for every file without waiting for a reply. */
    private void describeFiles(TreeNode node, Map<String, CompletableFuture<String>> summaries) {
        if (node.getChildren() != null) {
            for (TreeNode child : node.getChildren()) describeFiles(child, summaries);
        } else if (node.getKind() == vfs.EntryKind.FILE) {
            summaries.put(node.getPath(), describe(node.getPath()));
        }
    }

    CompletableFuture<String> describe(String path) {
        return call("vfs/readDocument", Map.of("path", path), OpenResult.class).handle((result, error) -> {
            if (error == null) {
                boolean isText = result.getStatus() == OpenResultStatus.OPENED;
                return isText ? result.getDocument().getEncoding() : result.getReason().toValue();
            }
            if (error.getCause() instanceof VfsException) return ((VfsException) error.getCause()).code;
            throw new CompletionException(error.getCause());
        });
    }

    /** The arguments are the command that starts the server. */
    public static void main(String[] command) throws IOException {
        try (ReadProject project = new ReadProject(command)) {
            project.call("initialize", Map.of("protocolVersion", 1), Greeting.class).join();
            Map<String, CompletableFuture<String>> summaries = new LinkedHashMap<>();
            project.describeFiles(project.call("vfs/getTree", Map.of(), Tree.class).join().getRoot(), summaries);
            for (String path : summaries.keySet()) {
                // Quoted, because a name may hold control characters.
                System.out.println(JSON.writeValueAsString(path) + " " + summaries.get(path).join());
            }
        }
    }
}
