# The image for the Termination Competition. From the project's root:
#   docker build --file loopfinder/competition/Dockerfile --tag loopfinder .

FROM --platform=linux/amd64 rust:1.95-slim-bookworm AS build
WORKDIR /source
COPY . .
RUN cargo build --release --locked --bin loopfinder
# The modes are set here, so that any user can run both whatever the umask of the checkout.
RUN install -D --mode=755 --target-directory=/entry target/release/loopfinder loopfinder/competition/solver

# The same release of Debian, so the same C library. There is no ENTRYPOINT, USER or WORKDIR,
# since the competition names the command, the user and the folder.
FROM --platform=linux/amd64 debian:bookworm-slim
COPY --from=build /entry/ /usr/local/bin/
CMD ["solver", "--name"]
